import { POLICY_NAMES } from "../exchange/policies.js";
import { namedLike, type ViewClass } from "./view-class.js";

const HANDLERS = ["get", "head", "post", "put", "patch", "delete", "options", "trace"] as const;
/** Members that `View` declares without giving them a value. */
const OPTIONAL_MEMBERS = [...POLICY_NAMES, "operationPolicies", "disabledMethods", "etag", "lastModified"];

const FIELDS = Symbol();

export type ViewFields<Instance> = Partial<Omit<Instance, (typeof HANDLERS)[number] | "request">>;

export function withFields(parent: ViewClass, fields: object): ViewClass {
  const handlers = [...HANDLERS, ...Object.values(parent.operations ?? {}).map(({ handler }) => handler)];
  const names = Object.keys(fields);
  const handler = names.find((name) => handlers.includes(name));
  if (handler) throw new TypeError(`${parent.name}.asView cannot replace the handler "${handler}". Write a subclass.`);

  const checkNames = (view: object): object => {
    const isField = (name: string): boolean => name in view && !(name in Object.prototype);
    const unknown = names.find((name) => !isField(name) && !OPTIONAL_MEMBERS.includes(name) && name !== "services");
    if (unknown === undefined) return view;
    throw new TypeError(`${parent.name} has no field "${unknown}" for asView to set. Declare it, with a first value.`);
  };
  const sample = tryNew(parent);
  if (sample) checkNames(sample);

  return namedLike(
    parent,
    class extends parent {
      // A field, as a container reads what a class depends on from the nearest constructor.
      [FIELDS] = void Object.assign(sample ? this : checkNames(this), fields);
    },
  );
}

/** Fields exist only on instances. A class whose initialisers need `services`, or whose constructor takes arguments, has none until it is in an app. */
function tryNew(viewClass: ViewClass): object | undefined {
  try {
    return new viewClass();
  } catch {
    return undefined;
  }
}
