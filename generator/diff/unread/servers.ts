/** The URLs under which a client may call an operation. The model has only the path of the first. */
import { ORIGIN } from "../../load/api/servers.js";
import type { Description } from "../../load/document.js";
import { itemsOf, own, type RawObject, textOf } from "../../load/raw.js";
import { memoise } from "../../schema/memoise.js";
import type { Age, Finding, Versions, WrittenVersion } from "../finding.js";
import type { Endpoint } from "../operations/endpoints.js";
import { listed, quoted } from "../schemas/wording.js";
import { unknownFacts } from "./facts.js";
import { factFindings } from "./object-fields.js";
import type { Written } from "./written.js";

/** Beyond this many combinations of its variables' values, a server's variables are varied one at a time. */
const MAX_COMBINATIONS = 256;
/** Stands for the value of a variable that lists none. */
const ANY = "{}";

interface ServerUrl {
  /** Empty for a relative URL, and without its scheme where none is given. */
  origin: string;
  path: string;
}

/** The first URL has the default of each variable. */
type Server = readonly ServerUrl[];

function urlOf(text: string): ServerUrl {
  const origin = ORIGIN.exec(text)?.[0] ?? "";
  const segments = text
    .slice(origin.length)
    .split("/")
    .filter((one) => one !== "" && one !== ".");
  return {
    origin: origin
      .toLowerCase()
      .replace(/^(https:.*):443$|^(http:.*):80$/, "$1$2")
      .replace(/^\/\//, ""),
    path: segments.map((segment) => `/${segment}`).join(""),
  };
}

function serverOf(node: unknown, written: Written): Server {
  const parts = (textOf(own(node, "url")) ?? "").trim().split(/\{([^{}]*)\}/);
  const choices = parts.map((part, index) => {
    if (index % 2 === 0) return [part];
    const variable = written.at(written.at(node, "variables"), part);
    const values = itemsOf(written.at(variable, "enum"));
    return [
      ...new Set(
        [own(variable, "default"), ...(values.length > 0 ? values : [ANY])].flatMap((one) => textOf(one) ?? []),
      ),
    ];
  });
  const combinations =
    choices.reduce((product, { length }) => product * length, 1) <= MAX_COMBINATIONS
      ? choices.reduce((starts, values) => starts.flatMap((start) => values.map((value) => start + value)), [""])
      : choices.flatMap((values, at) =>
          values.map((value) => choices.map((others, index) => (index === at ? value : others[0])).join("")),
        );
  return [...new Set(combinations)].map(urlOf);
}

/** Undefined if the object names none of its own. */
const serversAt = memoise((written: Written) =>
  memoise((node: RawObject): readonly Server[] | undefined => {
    const isRoot = node === written.root;
    if (!written.isSwagger) {
      const servers = written.entriesAt(node, "servers").map(([, server]) => serverOf(server, written));
      return servers.length > 0 ? servers : isRoot ? [[urlOf("/")]] : undefined;
    }
    const schemes = written.entriesAt(node, "schemes").map(([, scheme]) => `${textOf(scheme)}:`);
    if (schemes.length === 0 && !isRoot) return undefined;
    const host = textOf(written.root["host"]);
    const origins = host ? (schemes.length > 0 ? schemes : [""]).map((scheme) => `${scheme}//${host}`) : [""];
    return origins.map((origin) => [urlOf(origin + written.basePath)]);
  }),
);

function matches(old: ServerUrl, now: ServerUrl): boolean {
  const fits = (text: string, pattern: string): boolean => {
    if (text === pattern || !pattern.includes(ANY)) return text === pattern;
    const [first, ...others] = pattern.split(ANY);
    let end = text.startsWith(first!) ? first!.length : -1;
    for (const part of others)
      if (end >= 0) end = text.includes(part, end) ? text.indexOf(part, end) + part.length : -1;
    return end >= 0 && text.endsWith(others.at(-1)!);
  };
  // What the old description left open, its clients have had to be told in another way.
  const origin = old.origin.includes("//") ? now.origin : now.origin.replace(/^.*\/\//, "");
  return (old.origin === "" || fits(old.origin, origin)) && fits(old.path, now.path);
}

/**
 * The new description under the old base path, if it still has the server that the old one listed first. Its clients
 * go on calling that server, wherever it now stands in the list.
 */
export function underOldServer(old: WrittenVersion, { description, written }: WrittenVersion): Description {
  const { basePath, paths } = old.description;
  if (basePath === description.basePath) return description;
  const first = serversAt(old.written)(old.written.root)![0]![0]!;
  const urls = serversAt(written)(written.root)!.flat();
  const isKept = urls.some((url) => url.path === first.path && matches(first, url));
  const templates = new Set(description.paths.map(({ path }) => path));
  // Otherwise the prefix has moved into the paths.
  if (!isKept || !paths.some(({ path }) => templates.has(path))) return description;
  return written.derive({ ...description, basePath }, description);
}

/** `isMoved` says that a change of the base path is reported already. */
export function* serverFindings(both: Record<Age, Endpoint>, versions: Versions, isMoved: boolean): Iterable<Finding> {
  const [before, after] = (["old", "new"] as const).map((age) => {
    const { written, description } = versions[age];
    const holders = [both[age].operation, both[age].item, description];
    const holder = holders.find((one) => serversAt(written)(written.of(one)))!;
    return { holder, isShared: holder === description, servers: serversAt(written)(written.of(holder))! };
  }) as [ServersOf, ServersOf];
  const position = {
    version: "new",
    node: after.holder,
    key: versions.new.written.isSwagger ? "host" : "servers",
  } as const;
  const about = { code: "servers-changed", position };

  yield* factFindings("A server", { old: before.holder, new: after.holder }, versions, (node, age) => {
    const { written } = versions[age];
    const servers = written.entriesAt(node, "servers").map(([, server]) => server);
    const variables = servers.flatMap((server) => written.entriesAt(server, "variables").map(([, one]) => one));
    return unknownFacts([...servers, ...variables], written, "servers");
  });

  const ignoresPaths = isMoved && before.isShared && after.isShared;
  const whole =
    (age: Age) =>
    ({ origin, path }: ServerUrl): ServerUrl => ({ origin, path: ignoresPaths ? "" : path + both[age].route });
  const lacking = (some: readonly ServerUrl[], age: Age, others: readonly ServerUrl[]): string => {
    const wanted = others.map(whole(age === "old" ? "new" : "old"));
    const texts = new Set(wanted.map(({ origin, path }) => origin + path));
    const isThere = (url: ServerUrl): boolean =>
      texts.has(url.origin + url.path) || (age === "old" && wanted.some((other) => matches(url, other)));
    return listed(
      some.filter((url) => !isThere(whole(age)(url))).map(({ origin, path }) => quoted(origin + path || "/")),
    );
  };
  const [old, now] = [before.servers.flat(), after.servers.flat()];
  const defaults = (servers: readonly Server[]): ServerUrl[] => servers.map((server) => server[0]!);
  const [gone, added] = [lacking(old, "old", now), lacking(now, "new", old)];
  const demoted =
    !gone && lacking(defaults(before.servers.filter(({ length }) => length > 1)), "old", defaults(after.servers));
  const consequence = "A client that calls it must be given another URL.";

  if (gone) yield { ...about, level: "unsure", statement: `The servers no longer include ${gone}.`, consequence };
  if (added) yield { ...about, level: "safe", statement: `The servers now include ${added}.` };
  if (demoted) {
    const statement = `The defaults of a server's variables no longer give ${demoted}.`;
    yield { ...about, level: "unsure", statement, consequence: "A client that relies on them calls another URL." };
  } else if (versions.new.written.basePath !== versions.new.description.basePath) {
    const statement = `The first server now has the path ${quoted(versions.new.written.basePath || "/")}, and had ${quoted(versions.old.description.basePath || "/")}.`;
    yield {
      ...about,
      level: "unsure",
      statement,
      consequence: "A generated app moves there, unless it is given a basePath.",
    };
  }
}

interface ServersOf {
  holder: object;
  /** They are the description's. */
  isShared: boolean;
  servers: readonly Server[];
}
