import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ExtraFile } from "../render/extra-files.js";
import type { Layered } from "./settings.js";

/**
 * Warns of extra files whose folder is not configured. A preset may serve both servers and clients, so it is named only
 * if none of its files has a place.
 */
export function placelessFiles(options: Layered): Diagnostic[] {
  const { extraFiles = [], presets = [] } = options;
  const isPlaceless = ({ into = "out" }: ExtraFile): boolean => options[into] === undefined;
  const warning = (subject: string, { into = "out" }: ExtraFile, otherwise: string): Diagnostic => ({
    severity: "warning",
    code: "skipped-extra-file",
    message: `${subject} skipped, because there is no \`${into}\` folder`,
    hint: `Set \`${into}\`, or ${otherwise}.`,
  });
  const own = extraFiles.filter((extra) => !presets.some((preset) => preset.extraFiles.includes(extra)));
  return [
    ...presets
      .filter((preset) => preset.extraFiles.length > 0 && preset.extraFiles.every(isPlaceless))
      .map(({ name, extraFiles: [first] }) =>
        warning(`The files of ${name} are`, first!, "take the preset out of `extends`"),
      ),
    ...own.filter(isPlaceless).map((extra) => {
      const otherwise = `give it into: "${extra.into === "client" ? "out" : "client"}"`;
      return warning(`The extra file of ${extra.template} is`, extra, otherwise);
    }),
  ];
}
