import { printable } from "../diagnostics/printable.js";
import { type FlatClass, type FlatMember, relationTo, SECTIONS } from "./flatten.js";

export function asText({ ancestors, unresolved, members }: FlatClass): string {
  const titles = ancestors.map(({ name }, index) => (index === 0 ? name : `  extends ${name}`));
  const width = Math.max(...titles.map((title) => title.length));
  const lines = ancestors.map(({ place }, index) => `${titles[index]!.padEnd(width)}  ${place}`);
  if (unresolved) lines.push(`  extends ${unresolved}, which cannot be found: is it installed and generated?`);
  for (const { kind, title } of SECTIONS) {
    const own = members.filter((member) => member.kind === kind);
    if (own.length > 0) lines.push("", title, ...own.flatMap(linesOf));
  }
  return `${lines.map(printable).join("\n")}\n`;
}

function linesOf({ definitions }: FlatMember): string[] {
  const { signature, absence } = definitions[0]!;
  const state = absence === "abstract" ? ", not implemented" : absence === "optional" ? ", not set" : "";
  const places = definitions.map((definition, index) => {
    const place = `${definition.owner.name} (${definition.place})`;
    return index === 0 ? `      from ${place}${state}` : `      ${relationTo(definition)} ${place}`;
  });
  return [`  ${signature}`, ...places];
}
