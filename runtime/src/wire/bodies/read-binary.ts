import type { BodyReader } from "../operation.js";
import { contentChunks } from "./content.js";

/** Gives the content as a stream, which reads from the client only as the view reads from it. */
export const readBinary: BodyReader = (incoming, _content, settings) => {
  const chunks = contentChunks(incoming, settings.limits.uploadBytes);
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const step = await chunks.next();
        if (step.done) controller.close();
        else controller.enqueue(step.value);
      },
      // Not awaited: it would wait for a read that a silent client never completes.
      cancel: () => void chunks.return(undefined).catch(() => {}),
    },
    { highWaterMark: 0 },
  );
};
