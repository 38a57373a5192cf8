/** A write whose If-Match names another ETag must not be applied (RFC 9110 §13.1.1). */
import { withValue } from "../../values/parts.js";
import { type Endpoint, headerOf } from "../endpoints.js";
import type { Exchange } from "../exchange.js";
import type { Repeated } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import type { Session } from "../session.js";
import { reportIfConfirmed } from "../shrink.js";

/** Digits, as many servers read a version from it. */
const WRONG_TAG = '"987654321"';

export async function checkPrecondition(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  const match = headerOf(endpoint, "if-match");
  const reader = session.readerOf(endpoint);
  if (endpoint.isSafe || !match || !reader || !session.successes.has(endpoint)) return;
  if (!session.judge.requests.isValid(match.form, WRONG_TAG)) return;
  const usual = await fixtures.step(endpoint);
  const look = (): Promise<Exchange | undefined> =>
    session.send({ ...session.reading(reader, usual), after: usual.after ?? [] });
  const [first, before] = [await look(), await look()];
  if (!first?.succeeded || !before || !tagOf(first) || tagOf(first) !== tagOf(before)) return;

  const input = withValue(usual.input, match.at, WRONG_TAG);
  const label = "a wrong ETag";
  const write = await fixtures.send({ ...usual, input, kept: [match.at], at: match.at, label, expectsRefusal: true });
  const after = write?.succeeded && (await look());
  if (!after) return;
  // A server may answer 2xx if the thing is as the request wants it already, so the effect is looked for.
  const holds = (repeated: Repeated): boolean =>
    repeated(write).succeeded && hasChanged(repeated(before), repeated(after));
  if (!holds((one) => one)) return;
  const message = `The server applied a ${endpoint.method} whose If-Match names another ETag.`;
  const exchanges = [before, write, after];
  await reportIfConfirmed({ code: "if-match-ignored", message, signs: [label], endpoint, exchanges, holds }, session);
}

const tagOf = ({ headers }: Exchange): string | null => headers.get("etag");

const hasChanged = (before: Exchange, after: Exchange): boolean =>
  before.succeeded && (after.succeeded ? tagOf(after) !== tagOf(before) : [404, 410].includes(after.status));
