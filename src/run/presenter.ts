import { realpathSync } from "node:fs";
import { isAbsolute } from "node:path";
import { codeFrameColumns } from "@babel/code-frame";
import { readSource, sourceOf } from "../frontend/source.js";
import type { Diagnostic, Location } from "../logic/diagnostic.js";
import { nameInPackage, withoutPackagePath } from "../package.js";
import { pathWithin } from "../paths.js";
import type { DiagnosticReport } from "../report/schema.js";

const WIDEST_LINE = 200;

/** Puts locations as a report has them: relative to the working directory, with their source lines. */
export class Presenter {
  private readonly root: string;
  private readonly texts = new Map<string, string | undefined>();
  private readonly paths = new Map<string, string>();

  constructor(private readonly cwd: string) {
    this.root = realpathSync(cwd);
  }

  /** Where Quorate is installed differs from machine to machine, so its own files go by name, except in a clone of it. */
  path(file: string): string {
    if (!this.paths.has(file)) {
      const [named, onDisk] = [nameInPackage(file), this.pathOnDisk(file)];
      const isInClone = !isAbsolute(onDisk) && !onDisk.split("/").includes("node_modules");
      this.paths.set(file, named && (named.startsWith("quorate/std/") || !isInClone) ? named : onDisk);
    }
    return this.paths.get(file) as string;
  }

  pathOnDisk(file: string): string {
    return pathWithin(this.cwd, file) ?? pathWithin(this.root, file) ?? file.replaceAll("\\", "/");
  }

  location({ file, line, column }: Location): Location {
    return { file: this.path(file), line, column };
  }

  /** Takes a file to have this text, which it may not have yet. */
  assume(file: string, text: string): void {
    this.texts.set(file, sourceOf(file, Buffer.from(text)).text);
  }

  text(file: string): string | undefined {
    if (!this.texts.has(file)) {
      try {
        this.texts.set(file, readSource(file).text);
      } catch {
        this.texts.set(file, undefined);
      }
    }
    return this.texts.get(file);
  }

  /** With `wholeStatement`, down to the end of what starts at the location. */
  frame({ file, line, column }: Location, wholeStatement = false): string | undefined {
    const lines = this.text(file)?.split(/[\n\u2028\u2029]/);
    if (!lines || line > lines.length) return undefined;
    const skipped = column > WIDEST_LINE ? column - WIDEST_LINE / 2 : 0;
    const clipped = lines.slice(0, line + 8).map((text) => text.slice(skipped, skipped + WIDEST_LINE));
    const indentation = (text: string): number => text.search(/\S|$/);
    const following = clipped.slice(line).findIndex((text) => indentation(text) <= indentation(clipped[line - 1]));
    const context = wholeStatement
      ? { linesAbove: 0, linesBelow: following < 0 ? 8 : following }
      : { linesAbove: 1, linesBelow: 1 };
    return codeFrameColumns(
      clipped.join("\n"),
      { start: wholeStatement ? { line } : { line, column: column - skipped } },
      context,
    );
  }

  diagnostic({ message, location, hint }: Diagnostic): DiagnosticReport {
    return {
      message: withoutPackagePath(message),
      location: location ? this.location(location) : null,
      hint,
      frame: location && this.frame(location),
    };
  }
}
