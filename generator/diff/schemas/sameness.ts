/** Tells quickly that a form has not changed, however it is written. Most of a description is passed over by this. */
import type { Form, Union } from "../../schema/form.js";
import { reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import type { Versions } from "../finding.js";
import { ByForms } from "./by-forms.js";
import { outliner, tagsOf } from "./outline.js";

type Couple = readonly [old: Form, now: Form];

export const samenessOf: (versions: Versions) => Sameness = memoise((versions: Versions) => new Sameness(versions));

export class Sameness {
  readonly #couples = new ByForms<Couple>();
  readonly #differs: (couple: Couple) => boolean;

  constructor(versions: Versions) {
    const [before, after] = [outliner(versions.old), outliner(versions.new)];
    this.#differs = reaching<Couple>(
      ([old, now]) => before(old).inner.map((form, index) => this.#coupleOf(form, after(now).inner[index]!)),
      ([old, now]) => before(old).text !== after(now).text,
    );
  }

  isSame(old: Form, now: Form): boolean {
    return !this.#differs(this.#coupleOf(old, now));
  }

  #coupleOf(old: Form, now: Form): Couple {
    return this.#couples.get(old, now) ?? this.#couples.add(old, now, [old, now]);
  }

  /** The order of the branches does not count. */
  isSameUnion(old: Union, now: Union): boolean {
    if (old.keyword !== now.keyword || old.branches.length !== now.branches.length) return false;

    const left = new Set(now.branches);
    return old.branches.every((branch) => {
      const tags = tagsOf(old, branch);
      const twin = [...left].find((other) => tagsOf(now, other) === tags && this.isSame(branch.form, other.form));
      return twin !== undefined && left.delete(twin);
    });
  }
}
