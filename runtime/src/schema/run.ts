/** The state of one walk over a value. Walks are synchronous, so one variable serves every request. */
import { AS_REQUEST, type ValidationContext } from "../validation/validator.js";

interface Run {
  context: ValidationContext;
  /** What has been worked out about the parts of the value. See `tableOf`. */
  tables: Map<unknown, Map<unknown, unknown>> | undefined;
  /** Whether one part of the value may be reached by several ways now, so that results are worth keeping. */
  isForked: boolean;
  /** While only a verdict is wanted, the first fault ends the walk, and none is described. */
  wantsVerdict: boolean;
  /** How many trials of a branch the writer has under way. Each result is then kept, as the next will ask for it again. */
  trials: number;
  /** The keys on the way to the current part, with none for an item. Kept only if the context has `onUndeclared`. */
  path: (string | undefined)[] | undefined;
}

export const run: Run = {
  context: AS_REQUEST,
  tables: undefined,
  isForked: false,
  wantsVerdict: false,
  trials: 0,
  path: undefined,
};

/** A user's format, codec or getter may start another walk, so the state of this one is put back afterwards. */
export function within<Schema, Mode, Value>(
  context: ValidationContext,
  walk: (schema: Schema, value: unknown, mode: Mode) => Value,
  schema: Schema,
  value: unknown,
  mode: Mode,
): Value {
  const { context: outer, tables, isForked, wantsVerdict, trials, path } = run;
  run.context = context;
  run.tables = undefined;
  run.isForked = run.wantsVerdict = false;
  run.trials = 0;
  run.path = context.onUndeclared && [];
  try {
    return walk(schema, value, mode);
  } finally {
    run.context = outer;
    run.tables = tables;
    run.isForked = isForked;
    run.wantsVerdict = wantsVerdict;
    run.trials = trials;
    run.path = path;
  }
}

/** A table that lasts as long as the walk. */
export function tableOf<Key, Value>(owner: unknown): Map<Key, Value> {
  const tables = (run.tables ??= new Map());
  let table = tables.get(owner);
  if (!table) tables.set(owner, (table = new Map()));
  return table as Map<Key, Value>;
}
