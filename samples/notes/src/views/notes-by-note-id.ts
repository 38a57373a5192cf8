import { NotFound } from "@viewsmith/runtime";
import {
  type DeleteNoteReply,
  type DeleteNoteRequest,
  type GetNoteReply,
  type GetNoteRequest,
  NotesByNoteIdViewBase,
} from "../api/views/notes-by-note-id.js";

export class NotesByNoteIdView extends NotesByNoteIdViewBase {
  override get({ params }: GetNoteRequest): GetNoteReply {
    const note = this.services.notes.find(params.noteId);
    if (!note) throw new NotFound("There is no such note.");
    return { status: 200, body: note };
  }

  override delete({ params }: DeleteNoteRequest): DeleteNoteReply {
    if (!this.services.notes.remove(params.noteId)) throw new NotFound("There is no such note.");
    return { status: 204 };
  }
}
