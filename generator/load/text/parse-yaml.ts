import { FAILSAFE_SCHEMA, loadAll, type LoadOptions, Type, YAMLException } from "js-yaml";
import { isContainer, setOwn } from "../raw.js";
import { noteSpelling, plainValue, WrittenScalar } from "./spellings.js";
import { type Limits, type Parsed, type SyntaxFault, tooDeep, tooLarge } from "./syntax.js";
import { YamlOffsets } from "./yaml-offsets.js";

const NULL = /^(?:~|null|Null|NULL|)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const INTEGER = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
/** One test for each plain scalar, most of which are text. */
const NOT_TEXT = new RegExp([NULL, BOOLEAN, INTEGER, FLOAT].map(({ source }) => source).join("|"));

function valueOf(text: string | null): unknown {
  if (!text) return null;
  const value = NULL.test(text) ? null : BOOLEAN.test(text) ? text.length === 4 : Number(text);
  return String(value) === text ? value : new WrittenScalar(value, text);
}

function scalar(name: string, pattern: RegExp, construct: (text: string) => unknown = (text) => text): Type {
  return new Type(`tag:yaml.org,2002:${name}`, {
    kind: "scalar",
    resolve: (text: string | null) => pattern.test(text ?? "") && Math.abs(Number(text)) !== Infinity,
    construct,
  });
}

/** YAML 1.2's core schema with merge keys. What JSON cannot hold stays text: dates, bytes and infinities. */
const SCHEMA = FAILSAFE_SCHEMA.extend({
  implicit: [scalar("core", NOT_TEXT, valueOf), scalar("merge", /^<<$/)],
  explicit: [
    ...Object.entries({ null: NULL, bool: BOOLEAN, int: INTEGER, float: FLOAT }).map(([name, pattern]) =>
      scalar(name, pattern, valueOf),
    ),
    scalar("timestamp", /^/),
    scalar("binary", /^/),
  ],
});

/** A value that an alias repeats costs far more to generate from than the few bytes it would take to write. */
const BYTES_PER_REPEATED_VALUE = 200;

const HINTS: readonly [RegExp, string][] = [
  [/duplicated mapping key/, "Remove or rename one of the two."],
  [/tab characters/, "Indent with spaces."],
  [
    /indentation|block mapping entry|missed comma/,
    'Check the indentation, and put quotes around text that holds ": ".',
  ],
  [/unknown tag/, "Remove the tag. To include another file, use $ref."],
  [/unidentified alias/, "Put quotes around text that starts with *."],
];

export function parseYaml(text: string, limits: Limits): Parsed | SyntaxFault {
  const offsets = new YamlOffsets(text);
  const options: LoadOptions & { maxDepth: number; maxTotalMergeKeys: number } = {
    schema: SCHEMA,
    listener: offsets.listener,
    // The parser counts scalars as a level, and some nodes twice. The exact depth is measured below.
    maxDepth: limits.depth + 3,
    maxTotalMergeKeys: Math.ceil(limits.bytes / BYTES_PER_REPEATED_VALUE),
  };
  let documents: unknown[];
  try {
    documents = loadAll(text, null, options)
      .map(plainValue)
      .filter((document) => document !== null);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    return faultOf(error, text, limits);
  }
  if (documents.length > 1) {
    const message = "The file holds several YAML documents.";
    return { code: "syntax", message, hint: "Keep one per file.", offset: text.lastIndexOf("\n---") + 1 };
  }
  const root = documents[0];
  const measure = new ExpandedSize(limits);
  const { size, depth } = measure.of(root);
  if (measure.fault) return { ...measure.fault, offset: offsets.offsetOf(measure.path) };
  if (depth > limits.depth) return tooDeep(limits, 0);
  return { root, size: Math.max(size, text.length), warnings: [], offsets, isYaml: true };
}

function faultOf({ reason, mark }: YAMLException, text: string, limits: Limits): SyntaxFault {
  const offset = Math.min(mark.position, text.trimEnd().length);
  if (reason.includes("maxDepth")) return tooDeep(limits, offset);
  if (reason.includes("maxTotalMergeKeys")) return { ...tooLarge(limits), offset };
  const pasted = pastingFault(text, offset);
  if (pasted) return pasted;
  const hint = HINTS.find(([pattern]) => pattern.test(reason))?.[1];
  return { code: "syntax", message: `The file is not valid YAML: ${reason}.`, hint, offset };
}

/** What copying from a page or a chat leaves behind. The parser's reason would not name it, and may come a line late. */
function pastingFault(text: string, offset: number): SyntaxFault | undefined {
  const fence = /^(?:.*\r?\n){0,5}?(?=```)/.exec(text);
  if (fence) {
    const message = "The description is inside a Markdown code fence.";
    return { code: "syntax", message, hint: "Remove the lines with ```.", offset: fence[0].length };
  }
  const from = text.lastIndexOf("\n", text.lastIndexOf("\n", offset - 1) - 1) + 1;
  const space = /(?<=^[ -]{0,200}|:)[\u00A0\u2000-\u200B\u202F\u3000]/m.exec(text.slice(from, offset + 2));
  if (!space) return undefined;
  const message = "The file is not valid YAML: this is a no-break or other special space.";
  return { code: "syntax", message, hint: "Type a plain space in its place.", offset: from + space.index };
}

interface Extent {
  size: number;
  values: number;
  depth: number;
}

const NOTHING: Extent = { size: 0, values: 0, depth: 0 };

/**
 * Measures a value as if its aliases were expanded, in time that depends only on what is written. On the way, each
 * `WrittenScalar` gives its place to its value.
 */
class ExpandedSize {
  fault: Omit<SyntaxFault, "offset"> | undefined;
  /** The way to the value being measured; after a fault, to the fault. */
  readonly path: string[] = [];
  readonly #limits: Limits;
  readonly #known = new Map<object, Extent>();
  #repeatedValues = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  of(value: unknown): Extent {
    if (!isContainer(value)) return NOTHING;
    const known = this.#known.get(value);
    if (known) return this.#repeat(known);
    this.#known.set(value, NOTHING);
    const extent = { size: 0, values: 1, depth: 1 };
    for (const key in value) {
      let member = value[key];
      if (member instanceof WrittenScalar) {
        noteSpelling(value, key, member);
        setOwn(value as Record<string, unknown>, key, (member = member.value));
      }
      if (!isContainer(member)) {
        extent.size += key.length + (typeof member === "string" ? member.length : 1);
        extent.values++;
        if (extent.size <= this.#limits.bytes) continue;
        this.fault = tooLarge(this.#limits);
        return extent;
      }
      this.path.push(key);
      const { size, values, depth } = this.of(member);
      extent.size += key.length + size + 1;
      extent.values += values;
      extent.depth = Math.max(extent.depth, depth + 1);
      if (extent.size > this.#limits.bytes) this.fault ??= tooLarge(this.#limits);
      if (this.fault) return extent;
      this.path.pop();
    }
    this.#known.set(value, extent);
    return extent;
  }

  #repeat(extent: Extent): Extent {
    this.#repeatedValues += extent.values;
    if (extent === NOTHING) {
      const message = "This alias is inside the value that it names, so it expands without end.";
      this.fault = { code: "too-deep", message, hint: "Write a recursive schema with $ref." };
    } else if (this.#repeatedValues * BYTES_PER_REPEATED_VALUE > this.#limits.bytes) {
      this.fault = tooLarge(this.#limits);
    } else if (this.path.length + extent.depth > this.#limits.depth) {
      this.fault = tooDeep(this.#limits, 0);
    }
    return extent;
  }
}
