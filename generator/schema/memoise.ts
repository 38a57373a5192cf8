/** Runs `work` once for each key, and keeps the result as long as the key lives. */
export function memoise<Key extends object, Result>(work: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined && !results.has(key)) results.set(key, (result = work(key)));
    return result as Result;
  };
}
