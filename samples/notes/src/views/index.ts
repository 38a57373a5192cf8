import type { Views } from "../api/index.js";
import { NotesByNoteIdView } from "./notes-by-note-id.js";
import { NotesView } from "./notes.js";

export const views = {
  "/notes": NotesView,
  "/notes/{noteId}": NotesByNoteIdView,
} satisfies Views;
