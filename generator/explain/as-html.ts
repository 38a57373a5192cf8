/** One page with no script and nothing to fetch. */
import { type Ancestor, type Definition, type FlatClass, type FlatMember, relationTo, SECTIONS } from "./flatten.js";

const STYLE = `
:root { color-scheme: light dark; --dim: #59636e; --rule: #d1d9e0; --well: #f6f8fa;
  --yours: #116329; --generated: #0550ae; --library: #59636e; --fault: #b42318; }
@media (prefers-color-scheme: dark) { :root { --dim: #9198a1; --rule: #3d444d; --well: #1c2128;
  --yours: #56d364; --generated: #79c0ff; --library: #9198a1; --fault: #ff7b72; } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { margin-bottom: 0.25rem; }
h2 { margin: 2rem 0 0.5rem; font-size: 1.1rem; }
code, pre, .place { font: 13px/1.5 ui-monospace, monospace; }
pre { background: var(--well); border-radius: 6px; margin: 0.5rem 0; padding: 0.75rem; overflow-x: auto; }
p { margin: 0.5rem 0; white-space: pre-line; }
ol { padding-left: 1.5rem; }
details { border-top: 1px solid var(--rule); }
summary { cursor: pointer; display: flex; flex-wrap: wrap; gap: 0 1rem; align-items: baseline; padding: 0.4rem 0; }
summary::before { content: "+"; color: var(--dim); font-family: monospace; }
details[open] > summary::before { content: "-"; }
summary code { flex: 1 1 24rem; }
summary:hover { background: var(--well); }
section section { margin: 0 0 1rem 1.5rem; }
.place, .note { color: var(--dim); }
.note, summary b { font-size: 13px; }
.yours { color: var(--yours); } .generated { color: var(--generated); } .library { color: var(--library); }
.fault { color: var(--fault); }
`;

const ORIGINS = { yours: "yours", generated: "generated", library: "installed" };

export function asHtml({ ancestors, unresolved, members }: FlatClass): string {
  const { name, comment } = ancestors[0]!;
  const lineage = ancestors.map(
    (one) => `<li>${badge(one)} <span class="note">${ORIGINS[one.origin]}</span> ${placeOf(one)}</li>`,
  );
  if (unresolved)
    lineage.push(`<li class="fault">${escape(unresolved)} cannot be found: is it installed and generated?</li>`);
  const sections = SECTIONS.flatMap(({ kind, title }) => {
    const own = members.filter((member) => member.kind === kind);
    return own.length === 0 ? [] : [`<section>\n<h2>${title}</h2>\n${own.map(memberOf).join("\n")}\n</section>`];
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escape(name)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escape(name)}</h1>
${paragraph(comment)}
<ol>
${lineage.join("\n")}
</ol>
${sections.join("\n")}
</body>
</html>
`;
}

function memberOf({ definitions }: FlatMember): string {
  const [own, above] = definitions as [Definition, ...Definition[]];
  const signature = escape(own.signature).replace(/(?<=^(?:\w+ )*)[\w$#]+(?=[?!(:]| =|&lt;|$)/, "<b>$&</b>");
  let note = above ? ` <span class="note">${relationTo(above)} ${escape(above.owner.name)}</span>` : "";
  if (own.absence === "abstract") note += ' <span class="note fault">not implemented</span>';
  const summary = `<summary><code>${signature}</code><span>${badge(own.owner)}${note}</span></summary>`;
  return `<details>${summary}\n${definitions.map(definitionOf).join("\n")}\n</details>`;
}

function definitionOf(definition: Definition, index: number): string {
  const lead = index === 0 ? "from" : relationTo(definition);
  const heading = `<div><span class="note">${lead}</span> ${badge(definition.owner)} ${placeOf(definition)}</div>`;
  return `<section>${heading}${paragraph(definition.comment)}<pre>${escape(definition.source)}</pre></section>`;
}

const badge = ({ name, origin }: Ancestor): string => `<b class="${origin}">${escape(name)}</b>`;
const placeOf = ({ place }: { place: string }): string => `<span class="place">${escape(place)}</span>`;
const paragraph = (text: string): string =>
  text === "" ? "" : `<p>${escape(text).replace(/`([^`\n]+)`/g, "<code>$1</code>")}</p>`;

function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}
