type Runner = <T>(work: () => T) => T;

/** Not imported, as the core must load where there is no such module. */
interface Platform {
  getBuiltinModule?(id: string): { AsyncLocalStorage: { snapshot(): Runner } } | undefined;
}

/** Gives a function that runs work with what each `AsyncLocalStorage` holds now. */
export function captureContext(): Runner {
  const hooks = (globalThis.process as Platform | undefined)?.getBuiltinModule?.("node:async_hooks");
  return hooks?.AsyncLocalStorage.snapshot() ?? ((work) => work());
}
