import type { IncomingMessage } from "node:http";
import fc from "fast-check";
import { authorityOf, originForm, repeatedHeader } from "../../../runtime/src/hosts/node-target.js";

test.each([
  ["/a?b=%2F", "/a?b=%2F"],
  ["//a", "//a"],
  ["/a#b?c", "/a"],
  ["/caf\xC3\xA9", "/caf%c3%a9"],
  ["HTTP://api.test:80/a?b", "/a?b"],
  ["http://api.test", "/"],
  ["https://api.test?b", "/?b"],
  ["*", undefined],
  ["ftp://api.test/a", undefined],
])("the target %j is %j", (target, wanted) => {
  expect(originForm(target)).toBe(wanted);
});

test.each([
  ["/", "api.test:8080", "api.test:8080"],
  ["/", "[::1]:80", "[::1]:80"],
  ["/", "my_service", "my_service"],
  ["/", "", ""],
  ["http://first.test/a", "second.test", "first.test"],
  ["http:///a", "second.test", undefined],
  ["http://user@first.test/a", "second.test", undefined],
  ...["a b", "a/b", "a?b", "a#b", "a@b", "a\\b", "a:b", "a:65536", "[zz]", "%zz"].map((host) => ["/", host, undefined]),
])("the target %j with Host %j names %j", (url, host, wanted) => {
  expect(authorityOf({ url, headers: { host }, rawHeaders: ["Host", host] } as IncomingMessage)).toBe(wanted);
});

test("every line of a repeated header is kept, in order", () => {
  const line = fc.tuple(
    fc.constantFrom("Host", "host", "From", "ETag", "Accept"),
    fc.constantFrom("a", "b", "host", ""),
  );
  const property = fc.property(fc.array(line), (lines) => {
    const values = lines.filter(([name]) => name.toLowerCase() === "host").map(([, value]) => value);
    const joined = repeatedHeader({ rawHeaders: lines.flat() } as IncomingMessage, "host");
    expect(joined).toBe(values.length > 1 ? values.join(", ") : undefined);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
