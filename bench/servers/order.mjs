/** What every server answers with. */
export const orderWith = (id, qty) => ({ id, status: "open", qty, note: "Leave it with the neighbour." });
