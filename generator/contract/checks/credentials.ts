/** An operation with security must not succeed with no credentials, or with made-up ones. */
import { credentialsFor } from "../../diff/proofs/call.js";
import type { Endpoint } from "../endpoints.js";
import type { Exchange } from "../exchange.js";
import type { Repeated } from "../findings.js";
import type { Fixtures } from "../fixtures.js";
import type { Session } from "../session.js";
import { impostor, NOBODY } from "../users.js";

export async function checkCredentials(endpoint: Endpoint, fixtures: Fixtures, session: Session): Promise<void> {
  const { hasUser, source } = endpoint.model;
  // A client certificate, or a scheme that is not declared, is not ours to leave out.
  if (!hasUser || source.security.some((one) => credentialsFor(one, session.version).length === 0)) return;
  const usual = await fixtures.step(endpoint);
  const users = { "without credentials": NOBODY, "with made-up credentials": impostor(session.version) };
  // A redirect may well lead to the page for signing in.
  const isAdmitted = (exchange: Exchange | undefined): boolean => exchange?.succeeded === true && exchange.status < 300;
  for (const [how, user] of Object.entries(users)) {
    const label = `a request ${how}`;
    const exchange = await fixtures.send({ ...usual, user, reader: usual.user, label, expectsRefusal: true });
    if (!exchange || !isAdmitted(exchange)) continue;
    const message = `The server answered ${exchange.status} to ${label}, though the operation has security.`;
    const holds = (repeated: Repeated): boolean => isAdmitted(repeated(exchange));
    return session.findings.add({
      code: "credentials-not-needed",
      message,
      signs: [how],
      // The operation does ask for credentials, so the fault is in what checks those of its schemes.
      sharedPart: user === NOBODY ? undefined : source.security.flatMap(Object.keys).join(),
      endpoint,
      exchanges: [exchange],
      holds,
    });
  }
}
