import { randomBytes } from "node:crypto";
import { serve } from "@viewsmith/runtime/node";
import { createNotesApp } from "./app.js";
import { NoteStore } from "./note-store.js";

const token = process.env["NOTES_TOKEN"] ?? randomBytes(12).toString("hex");
const notes = new NoteStore();
notes.add({ text: "Buy oat milk", tags: ["shopping"], author: "ada" });

const { url } = await serve(createNotesApp(notes, token), { port: Number(process.env["PORT"] ?? 3000) });

console.log(`Notes is listening on ${url}. Try:
  curl ${url}/notes
  curl ${url}/notes -H "Authorization: Bearer ${token}" -H "Content-Type: application/json" -d '{"text":"Call Grace"}'`);
