import type { Form } from "../../schema/form.js";

/** A map whose key is two forms. Most forms meet only one other, so that one needs no map of its own. */
export class ByForms<Value> {
  readonly #rows = new Map<Form, { other: Form; value: Value; rest: Map<Form, Value> | undefined }>();

  get(form: Form, other: Form): Value | undefined {
    const row = this.#rows.get(form);
    return row?.other === other ? row.value : row?.rest?.get(other);
  }

  /** For a key that it does not have yet. */
  add(form: Form, other: Form, value: Value): Value {
    const row = this.#rows.get(form);
    if (row) (row.rest ??= new Map()).set(other, value);
    else this.#rows.set(form, { other, value, rest: undefined });
    return value;
  }
}
