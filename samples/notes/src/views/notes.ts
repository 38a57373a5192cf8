import {
  type CreateNoteReply,
  type CreateNoteRequest,
  type ListNotesReply,
  type ListNotesRequest,
  NotesViewBase,
} from "../api/views/notes.js";

export class NotesView extends NotesViewBase {
  override get({ query }: ListNotesRequest): ListNotesReply {
    return { status: 200, body: this.services.notes.list(query) };
  }

  override post({ body, user }: CreateNoteRequest): CreateNoteReply {
    const note = this.services.notes.add({ ...body, author: user.name });
    return { status: 201, body: note, headers: { location: `/notes/${note.id}` } };
  }
}
