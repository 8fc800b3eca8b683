import type { Report } from "../schema.js";
import { groupBy } from "../status.js";
import { atMost, findingsOf } from "./findings.js";

/** GitHub drops, without a word, what a step says beyond this many of a level. */
const MOST_OF_A_LEVEL = 10;

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** GitHub's workflow commands, one a line. */
export function annotations(report: Report, pathOf: (file: string) => string): string {
  const levels = groupBy(findingsOf(report), ({ level }) => level);
  const kept = [...levels.values()].flatMap((findings) => atMost(MOST_OF_A_LEVEL, findings));
  const commands = kept.map(({ level, title, text, location }) => {
    const properties = {
      ...(location && { file: pathOf(location.file), line: location.line, col: location.column }),
      title,
    };
    const listed = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    return `::${level} ${listed.join(",")}::${escapeData(text)}\n`;
  });
  return commands.join("");
}
