import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { format, type Options, resolveConfigFile } from "prettier";

const STYLE = [
  "printWidth",
  "tabWidth",
  "useTabs",
  "semi",
  "singleQuote",
  "quoteProps",
  "trailingComma",
  "bracketSpacing",
  "arrowParens",
];

/** Only settings in JSON are read: any other kind, and any plugin, would run the project's code. */
async function optionsFor(file: string): Promise<Options> {
  try {
    const path = await resolveConfigFile(file);
    const read = (path ? JSON.parse(readFileSync(path, "utf8")) : {}) as Record<string, unknown>;
    const settings = (path && basename(path) === "package.json" ? read.prettier : read) as Record<string, unknown>;
    const options = Object.fromEntries(Object.entries(settings).filter(([name]) => STYLE.includes(name)));
    await format("", { ...options, parser: "typescript" });
    return options;
  } catch {
    return {};
  }
}

/** Formats statements as Prettier would in this file. */
export function formatterFor(file: string): (code: string) => Promise<string> {
  const options = optionsFor(file);
  return async (code) => (await format(code, { ...(await options), parser: "typescript" })).trimEnd();
}
