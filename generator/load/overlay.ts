import type { JSONPathEnvironment, JSONValue } from "json-p3";
import type { Finding } from "../diagnostics/diagnostic.js";
import type { SourceFile } from "./files/source-file.js";
import { pathOf, pointerOf } from "./json-pointer.js";
import { isContainer, isObject, own, type RawObject, setOwn, shown } from "./raw.js";
import type { SourceReporter } from "./source-reporter.js";

type Container = Record<string, unknown>;

/** A value and the place that holds it. The root has no holder. */
interface Slot {
  value: unknown;
  holder?: Container;
  key: string;
  path: string[];
}

/** Applies OpenAPI Overlays 1.0 to 1.2, in order, to a copy of the entry. The copy knows where each part came from. */
export async function applyOverlays(
  root: RawObject,
  overlays: readonly SourceFile[],
  depthLimit: number,
  reporter: SourceReporter,
): Promise<RawObject> {
  const jsonPath = await import("json-p3");
  const editor = new OverlayEditor(
    root,
    new jsonPath.JSONPathEnvironment({ maxRecursionDepth: depthLimit + 2 }),
    reporter,
  );
  for (const { root: overlay, file } of overlays) {
    const actions = own(overlay, "actions");
    if (!isObject(overlay) || !/^1(\.|$)/.test(String(overlay["overlay"])) || !Array.isArray(actions)) {
      const message = "The file is not an overlay: it needs overlay: 1.x.x and a list of actions.";
      reporter.add({ severity: "error", code: "invalid-overlay", message, file, line: 1, column: 1 });
      continue;
    }
    for (const [index, action] of actions.entries()) {
      if (isObject(action)) editor.apply(action, overlay);
      else editor.refuse(`An action should be an object, but is ${shown(action)}.`, actions, String(index));
    }
  }
  return editor.root;
}

class OverlayEditor {
  readonly root: RawObject;
  readonly #jsonPath: JSONPathEnvironment;
  readonly #reporter: SourceReporter;

  constructor(root: RawObject, jsonPath: JSONPathEnvironment, reporter: SourceReporter) {
    this.#jsonPath = jsonPath;
    this.#reporter = reporter;
    this.root = this.#copy(root) as RawObject;
  }

  apply(action: RawObject, overlay: RawObject): void {
    // Overlay 1.2 lets an action take everything but its target from a reusable one.
    const reference = action["$ref"];
    const fields = typeof reference === "string" ? own(pathOf(reference).reduce(own, overlay), "fields") : action;
    if (!isObject(fields)) return this.refuse(`There is no reusable action at ${shown(reference)}.`, action, "$ref");
    const targets = this.#select(action, "target");
    if (!targets) return;
    if (targets.length > 0) this.#checkUnions(action);
    if (targets.length === 0) {
      const hint = "An overlay sees the entry file as it is written: it does not follow references.";
      this.#warn({
        message: `The target ${shown(action["target"])} matches nothing.`,
        hint,
        node: action,
        key: "target",
      });
    } else if (fields["remove"] === true) {
      this.#remove(targets, action);
    } else if (fields["update"] !== undefined) {
      for (const target of targets) this.#update(target, fields, "update");
    } else if (fields["copy"] !== undefined) {
      const found = this.#select(fields, "copy");
      if (!found) return;
      if (found.length !== 1)
        return this.refuse(`copy should match one value, but matches ${found.length}.`, fields, "copy");
      const copied = this.#reporter.derive({ copy: this.#copy(found[0]!.value) }, fields);
      for (const target of targets) this.#update(target, copied, "copy");
    } else {
      this.#warn({ message: "This action has no update, copy or remove, so it does nothing.", node: action });
    }
  }

  refuse(message: string, node: object, key: string, hint?: string): void {
    this.#reporter.error({ code: "invalid-overlay", message, hint, node, key });
  }

  #select(node: RawObject, key: string): Slot[] | undefined {
    const expression = node[key];
    if (typeof expression !== "string") {
      this.refuse(`${key} should be a JSONPath expression, but is ${shown(expression)}.`, node, key);
      return undefined;
    }
    try {
      const slots = this.#jsonPath.query(expression, this.root as JSONValue).nodes.map(({ value, location }): Slot => {
        const path = location.map(String);
        const holder = path.length === 0 ? undefined : (path.slice(0, -1).reduce<unknown>(own, this.root) as Container);
        return { value, holder, key: path.at(-1) ?? "", path };
      });
      return [...new Map(slots.map((slot) => [pointerOf(slot.path), slot])).values()];
    } catch (error) {
      const hint = "Write it as RFC 9535 does, with unusual names in brackets: $.paths['/orders'].get";
      this.refuse(`${key} is not valid JSONPath: ${(error as Error).message}.`, node, key, hint);
      return undefined;
    }
  }

  /** In `$.paths['/a','/b']`, one name can stop matching while the other hides it. */
  #checkUnions(action: RawObject): void {
    const { segments } = this.#jsonPath.compile(action["target"] as string);
    const steps = segments.map((segment) => segment.toString({ form: "canonical" }));
    for (const [index, { selectors }] of segments.entries()) {
      for (const selector of selectors.length > 1 ? selectors : []) {
        const name = selector.toString({ form: "canonical" });
        const alone = steps.with(index, `${steps[index]!.startsWith("..") ? ".." : ""}[${name}]`);
        if (this.#jsonPath.match(`$${alone.join("")}`, this.root as JSONValue)) continue;
        this.#warn({ message: `In this target, ${name} matches nothing.`, node: action, key: "target" });
      }
    }
  }

  #remove(targets: readonly Slot[], action: RawObject): void {
    // Later items go first, so that the indexes of the others stay right.
    const indexOf = ({ holder, key }: Slot): number => (Array.isArray(holder) ? Number(key) : -1);
    for (const { holder, key } of targets.toSorted((a, b) => indexOf(b) - indexOf(a))) {
      if (!holder) this.refuse("The whole description cannot be removed.", action, "target");
      else if (Array.isArray(holder)) holder.splice(Number(key), 1);
      else delete holder[key];
    }
  }

  #update(target: Slot, from: RawObject, fromKey: string): void {
    if (Array.isArray(target.value) && !Array.isArray(from[fromKey])) target.value.push(this.#copy(from[fromKey]));
    else this.#merge(target, from, fromKey);
  }

  #merge({ value, holder, key, path }: Slot, from: RawObject, fromKey: string): void {
    const update = from[fromKey];
    if (isObject(value) && isObject(update)) {
      for (const name in update) {
        this.#merge({ value: own(value, name), holder: value, key: name, path: [...path, name] }, update, name);
      }
    } else if (Array.isArray(value) && Array.isArray(update)) {
      for (const item of update) value.push(this.#copy(item));
    } else if (holder && (value === undefined || value === null || (!isContainer(value) && !isContainer(update)))) {
      setOwn(holder, key, this.#copy(update));
      this.#reporter.deriveKey(holder, key, { node: from, key: fromKey });
    } else {
      const message = `This is ${shown(update)}, which cannot be merged with ${shown(value)} at #${pointerOf(path)}.`;
      this.refuse(message, from, fromKey, "Remove the old value in an earlier action.");
    }
  }

  /** Also parts the values that YAML aliases share, so that an action changes only its target. */
  #copy(value: unknown): unknown {
    if (!isContainer(value)) return value;
    const copy = Array.isArray(value)
      ? value.map((item) => this.#copy(item))
      : Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.#copy(member)]));
    return this.#reporter.derive(copy, value);
  }

  #warn(finding: Omit<Finding, "code">): void {
    this.#reporter.warn({ code: "idle-overlay", ...finding });
  }
}
