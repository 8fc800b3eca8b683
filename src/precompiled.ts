/** CommonJS files that start from bytecode, which the build has made. Parsing them would take a fifth of a small proof's time. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { packagePath } from "./package.js";

type Wrapper = (module: object, exports: object, require: NodeJS.Require, file: string, folder: string) => void;

/** V8 checks little of what it is given, so bytecode is only for the very Node that made it. */
export const bytecodePath = (name: string): string =>
  packagePath("dist", "bytecode", `${name}-${process.version}-${process.platform}-${process.arch}`);

export function scriptOf(file: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require, __filename, __dirname) {${readFileSync(file, "utf8")}\n})`;
  return new Script(source, { filename: file, cachedData });
}

function bytecodeOf(name: string): Buffer | undefined {
  try {
    return readFileSync(bytecodePath(name));
  } catch {
    return undefined;
  }
}

export function exportsOf(script: Script, file: string): unknown {
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(module, module.exports, createRequire(file), file, dirname(file));
  return module.exports;
}

/** Runs a file and returns its exports. Without bytecode that fits, it is parsed as usual. */
export function runPrecompiled(file: string, name: string): unknown {
  return exportsOf(scriptOf(file, bytecodeOf(name)), file);
}
