import { diskFailure } from "../output/disk.js";
import { ancestryOf } from "./ancestors.js";
import { asHtml } from "./as-html.js";
import { asText } from "./as-text.js";
import { findView } from "./find-view.js";
import { flatten } from "./flatten.js";

export interface ExplainOptions {
  /** A class's name, a file, `file#Class`, a path of the description or an operation id. */
  view: string;
  /** Absolute, as are `out` and `cwd`. Without it, only generated classes can be explained. */
  views?: string | undefined;
  out: string;
  cwd: string;
  format: "text" | "html";
}

/** Every field and method of a view: where it is defined and what it overrides. None of the user's code is run. */
export async function explain({ view, views, out, cwd, format }: ExplainOptions): Promise<string> {
  try {
    const place = findView(view, views, out, cwd);
    const flat = flatten(ancestryOf(place, out, cwd), out, cwd);
    return format === "html" ? asHtml(flat) : asText(flat);
  } catch (error) {
    throw diskFailure(error, "read", cwd);
  }
}
