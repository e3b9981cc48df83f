import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateSync } from "node:zlib";

const built = (name: string): string =>
  readFileSync(createRequire(import.meta.url).resolve(`#dist/cli/replay/page/${name}`), "utf8");

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

function documentOf(main: string, data: string, policy = ""): string {
  const [script, style] = [built(main), built("style.css")];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>sparcas</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
${built("body.html")}
${data}
<script>${script}</script>
</body>
</html>
`;
}

/** The whole page. All that came from a user is inside the base64, so none of it is ever parsed as HTML. */
export const pageOf = (recording: Uint8Array, main = "main.js"): string =>
  documentOf(
    main,
    `<script id="recording" type="application/octet-stream">${deflateSync(recording).toString("base64")}</script>`,
  );

/** The page of a running manager. It holds no data, and may ask only its own server for any. */
export const livePage = (): string => documentOf("live/main.js", "", "; connect-src 'self'");
