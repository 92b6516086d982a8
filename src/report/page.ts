/** The one file: the client, its styles and the data, under a policy that lets nothing else load or run. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { VERSION } from "../version.js";
import type { ReportData } from "./data.js";

/**
 * No text from inspected code is in the markup: all of it travels in the data, as Base64. The data comes last, so
 * that a file that was cut short still has the script that says so.
 */
export function renderPage(data: ReportData): string {
  const script = asset("client.js");
  const style = asset("styles/frame.css") + asset("styles/content.css");
  const policy = [
    "default-src 'none'",
    `script-src ${allow(script)}`,
    `style-src ${allow(style)}`,
    // For the empty icon, without which a browser asks a server for one.
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="anoninspect ${VERSION}">
<title>anoninspect</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<script type="module">${script}</script>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/octet-stream" id="data">${deflateSync(JSON.stringify(data)).toString("base64")}</script>
</body>
</html>
`;
}

/** A browser hashes inline text after parsing it, which changes CRLF, and the NUL that a minifier leaves in a string. */
function asset(name: string): string {
  return readFileSync(new URL(name, import.meta.url), "utf8")
    .replaceAll("\r\n", "\n")
    .replaceAll("\0", "\\x00");
}

function allow(inline: string): string {
  return `'sha256-${createHash("sha256").update(inline).digest("base64")}'`;
}
