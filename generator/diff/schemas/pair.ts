/**
 * Whether one form takes every value that another lets be sent. The answer is a graph of pairs, which runs in circles
 * as the forms do. If no pair that can be reached has a gap, the answer is yes. A gap says only "perhaps not": a value
 * has to prove it.
 */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import type { Direction, Form, Kind, Union } from "../../schema/form.js";
import type { ChangeLevel } from "../change.js";
import type { Age, WrittenVersion } from "../finding.js";

export interface Pair {
  readonly sent: Form;
  readonly taken: Form;
  /** Set where only the values of one kind are compared. */
  readonly kind: Kind | undefined;
  /** `taken` is only a part of what describes the value, so what it lacks is not gone. */
  readonly isPart: boolean;
  readonly gaps: Gap[];
  readonly notes: Note[];
  readonly edges: Edge[];
}

/** The keyword, or the property, that something is about. */
export interface Topic {
  keyword: keyof SchemaObject;
  property?: string;
}

export interface Difference extends Topic {
  code: string;
  /** What changed from the old to the new, to follow its subject: "is now required". */
  fact: string;
  /** The words at the end of `fact` that name a branch. Many of one union are told in one sentence. */
  item?: string | undefined;
}

export interface Gap extends Difference {
  /** Values that may be sent and not taken. */
  values(): Iterable<Json>;
}

/** A change that refuses no value. */
export interface Note extends Difference {
  level: ChangeLevel;
  consequence?: string;
  /** It matters only where the value is written as XML. */
  isAboutXml?: boolean;
}

export interface Edge {
  to: Pair;
  /** Undefined if `to` is about the same value. */
  step?: Topic & { label: string };
  /** Values of this pair that hold a value of `to`. */
  wrap(value: Json): Iterable<Json>;
}

/** The way from the whole value to a pair. */
export interface Trail {
  pair: Pair;
  from?: { trail: Trail; edge: Edge };
}

/** One way of comparing, as the rules for each kind of value see it. */
export interface Comparer {
  readonly sender: Age;
  readonly direction: Direction;
  /** Any valid value may be sent. Otherwise an object has only the properties that its form declares. */
  readonly isStrict: boolean;
  readonly sending: WrittenVersion;
  readonly taking: WrittenVersion;
  pairOf(sent: Form, taken: Form, kind?: Kind, isPart?: boolean): Pair;
  /** Never true by mistake. */
  isWithin(sent: Form, taken: Form): boolean;
  /** Whether each value of a form of the taking side is one of a form of the sending side. */
  covers(sent: Form, taken: Form): boolean;
  /** A guess at whether no gap can be reached, for choosing a branch. */
  seemsWithin(sent: Form, taken: Form, kind: Kind): boolean;
  isSame(sent: Form, taken: Form): boolean;
  isSameUnion(sent: Union, taken: Union): boolean;
  /** For a branch that is merged with its surroundings: the unions that it was chosen from. */
  readonly choices: WeakMap<Form, readonly ChosenBranch[]>;
}

export interface ChosenBranch {
  union: Union;
  branch: Union["branches"][number];
}

/** A few values that may be sent and that meet the constraint. */
export function sentValues({ sending, direction }: Comparer, form: Form, constraint: Schema): Iterable<Json> {
  return sending.samples.some(form, direction, constraint);
}

export function variedValues({ sending, direction }: Comparer, form: Form, kind: Kind): Iterable<Json> {
  return sending.samples.varied(form, direction, kind);
}

/** What the sending and the taking side have, as the old and the new. */
export function byAge<Item>({ sender }: Comparer, sent: Item, taken: Item): [old: Item, now: Item] {
  return sender === "old" ? [sent, taken] : [taken, sent];
}
