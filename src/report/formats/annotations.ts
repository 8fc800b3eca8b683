import type { Report } from "../schema.js";
import { findingsOf } from "./findings.js";

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** GitHub's workflow commands, one a line. */
export function annotations(report: Report, pathOf: (file: string) => string): string {
  const commands = findingsOf(report).map(({ level, title, text, location }) => {
    const properties = {
      ...(location && { file: pathOf(location.file), line: location.line, col: location.column }),
      title,
    };
    const listed = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    return `::${level} ${listed.join(",")}::${escapeData(text)}\n`;
  });
  return commands.join("");
}
