/** Swagger UI's start-up script. It is a file of its own, so that the page's policy can forbid inline scripts. */
export const START_SCRIPT = `const beside = (name) => new URL(name, document.currentScript.src).href;
SwaggerUIBundle({
  dom_id: "#reference",
  url: beside("openapi.json"),
  oauth2RedirectUrl: beside("oauth2-redirect.html"),
  validatorUrl: null,
  deepLinking: true,
  tryItOutEnabled: true,
  // Where a field has a contentType, Swagger UI sends an empty Blob in place of a file that was not chosen.
  requestInterceptor(request) {
    if (request.body instanceof FormData) {
      const sent = [...request.body];
      request.body = new FormData();
      for (const [name, value] of sent) request.body.append(name, value.name === "blob" && value.size === 0 ? "" : value);
    }
    return request;
  },
});
`;

/** `folder` is relative to the page, so that it works under any prefix. */
export function referencePage(title: string, folder: string): string {
  const at = escapeHtml(folder);
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${escapeHtml(title)}</title>
    <link rel="icon" href="${at}favicon-32x32.png" />
    <link rel="stylesheet" href="${at}swagger-ui.css" />
  </head>
  <body>
    <div id="reference"></div>
    <noscript>This page needs JavaScript. The description is in <a href="${at}openapi.json">openapi.json</a>.</noscript>
    <script src="${at}swagger-ui-bundle.js"></script>
    <script src="${at}start.js"></script>
  </body>
</html>
`;
}

/** The browser then refuses whatever a description links to elsewhere, such as an image in its text. */
export function contentSecurityPolicy(connectTo: readonly string[]): string {
  for (const origin of connectTo) {
    if (/^https?:\/\/[\w.:[\]-]+$/.test(origin)) continue;
    throw new TypeError(`connectTo takes origins such as "https://login.example.com", not ${JSON.stringify(origin)}.`);
  }
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    ["connect-src 'self'", ...connectTo].join(" "),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'self'",
  ].join("; ");
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
