/** Folders, control characters, halves of a pair, and the marks that could make `exe.pdf` of `fdp.exe`. */
const UNSAFE = /[/\\\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;

/**
 * The value of Content-Disposition that gives a download its file name, in any script (RFC 6266). With `inline`, a
 * browser shows the file, and uses the name if it is saved.
 *
 * @example return { status: 200, body, headers: { "content-disposition": contentDisposition("today’s menu.pdf") } };
 */
export function contentDisposition(fileName: string, type: "attachment" | "inline" = "attachment"): string {
  const name = fileName.replace(UNSAFE, "_");
  if (!name) return type;
  // For clients that know only `filename`. They differ on escapes in it (RFC 6266, appendix D).
  const ascii = name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]|["%]/gu, "_");
  const plain = `${type}; filename="${ascii}"`;
  if (ascii === name) return plain;
  // RFC 8187 §3.2.1 allows fewer characters than a URL does.
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `${plain}; filename*=UTF-8''${encoded}`;
}
