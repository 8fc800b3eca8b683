// Reads the bundled protocols, and saves the bytecode of the compiler's functions that ran.
import { readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { bytecodePath, exportsOf, scriptOf } from "../../dist/precompiled.js";

const require = createRequire(import.meta.url);
const file = resolve("dist/compiler.bundle.cjs");
const script = scriptOf(file);
require.cache[require.resolve("#compiler")] = { loaded: true, exports: { ts: exportsOf(script, file) } };
const { compileTypeScript } = await import("../../dist/frontend/typescript/compile.js");
for (const name of readdirSync("proofs").filter((one) => one.endsWith(".ts")))
  compileTypeScript(resolve("proofs", name));
writeFileSync(bytecodePath("compiler"), script.createCachedData());
