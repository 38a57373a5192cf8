import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type Exchange, exchangeOf } from "../exchange/exchange.js";
import { defer } from "../exchange/ownership.js";
import type { Uploads } from "../exchange/settings.js";
import { ContentTooLarge, HttpError } from "../http/errors.js";

export interface TemporaryFilesOptions {
  /** It is made if it is missing. By default the system's temporary folder, which on some systems is itself memory. */
  directory?: string | undefined;
}

/** The disk, the user's quota, or the size that the process may give a file. */
const NO_SPACE = new Set<unknown>(["ENOSPC", "EDQUOT", "EFBIG"]);

/** Files whose requests are not over, for a process that exits before they are. */
const inUse = new Set<string>();

/**
 * Writes the files of multipart requests to disk as they arrive. A view still gets each as a `File`, which can be read
 * until the reply and the work given to `request.waitUntil` are over.
 *
 * @example createApp({ views, uploads: temporaryFiles({ directory: "/var/tmp/shop" }) });
 */
export function temporaryFiles({ directory = tmpdir() }: TemporaryFilesOptions = {}): Uploads {
  const folder = resolve(directory);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (cause) {
    throw new Error(`temporaryFiles cannot write to ${folder}. Give it another \`directory\`.`, { cause });
  }
  if (!process.listeners("exit").includes(removeAll)) process.on("exit", removeAll);
  return {
    prepare(given) {
      const request = exchangeOf(given);
      const store = (chunks: AsyncIterable<Uint8Array>): Promise<Blob> =>
        write(join(folder, `viewsmith-upload-${randomUUID()}`), chunks, request).catch((error: unknown) => {
          if (!NO_SPACE.has((error as NodeJS.ErrnoException | undefined)?.code)) throw error;
          request.report(error);
          throw new HttpError(507, "The server has no space left to store the upload.");
        });
      request.wire = { ...request.wire, files: { store } };
    },
  };
}

async function write(path: string, chunks: AsyncIterable<Uint8Array>, request: Exchange): Promise<Blob> {
  // The system may clear its temporary folders while the server runs.
  await fs.promises.mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const file = await fs.promises.open(path, "wx", 0o600);
  inUse.add(path);
  defer(request, () => {
    const removal = remove(path, request).catch((error: unknown) => request.report(error));
    request.incoming.waitUntil?.(removal);
  });
  let size = 0;
  try {
    for await (const chunk of chunks) {
      // Unlike `write`, this goes on until the whole chunk is written.
      await file.writeFile(chunk);
      size += chunk.length;
    }
  } finally {
    await file.close();
  }
  // As after a deadline. The file is gone, and nobody waits for this answer.
  if (request.isOver) throw new HttpError(503, "The upload ended after its reply.");
  const blob = await fs.openAsBlob(path);
  // Node.js keeps only the lower 32 bits of the size.
  if (blob.size !== size) throw new ContentTooLarge("A file of 4 GiB or more cannot be taken in a multipart body.");
  return blob;
}

async function remove(path: string, request: Exchange): Promise<void> {
  // The list grows where one piece of work adds another.
  for (const work of request.lateWork ?? []) await work;
  await fs.promises.rm(path, { force: true });
  inUse.delete(path);
}

function removeAll(): void {
  for (const path of inUse) fs.rmSync(path, { force: true });
}
