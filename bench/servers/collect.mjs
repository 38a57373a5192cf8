// On SIGUSR2, does what V8 does in an idle process at a moment of its own choosing. Needs --expose-gc.
process.on("SIGUSR2", () => {
  // An unused hidden class survives two collections.
  for (let count = 0; count < 3; count++) globalThis.gc();
});
