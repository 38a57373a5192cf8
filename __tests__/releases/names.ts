import { readFileSync } from "node:fs";

/** Each name in a snapshot of the public API, with what it belongs to: `the options of createApp: basePath`. */
export function namesIn(snapshotFile: string): string[] {
  const sections = readFileSync(snapshotFile, "utf8").matchAll(/^exports\[`(.+) 1`\] = `\n?"([^]*?)"\n?`;$/gm);
  return [...sections].flatMap(([, title, text]) => {
    let owner = "";
    const names = text!.split("\n").flatMap((line) => {
      if (title!.includes("flags")) {
        const command = line.slice(0, line.indexOf(":"));
        return [command, ...(line.match(/(?<= )--?[\w-]+/g) ?? []).map((flag) => `${command} ${flag}`)];
      }
      const name = /^ *(?:(?:class|interface|type) )?([^\s:?(]+)/.exec(line)![1]!;
      return line.startsWith(" ") ? `${owner}.${name}` : (owner = name);
    });
    return names.map((name) => `${title}: ${name}`);
  });
}
