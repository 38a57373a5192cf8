import type { Note } from "./api/schemas/index.js";

/** Keeps notes for as long as the process runs. */
export class NoteStore {
  readonly #notes = new Map<number, Note>();
  #lastId = 0;

  /** Newest first. */
  list({ tag, limit }: { tag?: string; limit: number }): Note[] {
    const notes = [...this.#notes.values()].filter((note) => tag === undefined || note.tags.includes(tag));
    return notes.reverse().slice(0, limit);
  }

  find(id: number): Note | undefined {
    return this.#notes.get(id);
  }

  add(fields: Omit<Note, "id">): Note {
    const note = { id: ++this.#lastId, ...fields };
    this.#notes.set(note.id, note);
    return note;
  }

  /** False if there was no such note. */
  remove(id: number): boolean {
    return this.#notes.delete(id);
  }
}
