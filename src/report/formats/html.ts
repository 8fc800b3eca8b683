import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../../package.js";
import type { Report } from "../schema.js";

/** The dashboard as one file that loads nothing else. Without a report, it asks the server that it came from. */
export function htmlPage(report?: Report): string {
  const [script, style] = ["main.js", "style.css"].map((file) =>
    readFileSync(packagePath("dist", "dashboard", file), "utf8"),
  );
  const allowing = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${allowing(script)}; style-src ${allowing(style)}; img-src data:; connect-src ${report ? "'none'" : "'self'"}`;
  // With no "<" in it, the data cannot end its element.
  const data = JSON.stringify(report ?? null).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Quorate</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<script id="report" type="application/json">${data}</script>
<script type="module">${script}</script>
</head>
<body><noscript>The dashboard needs JavaScript.</noscript></body>
</html>
`;
}
