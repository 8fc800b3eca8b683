// Runs the command with the arguments given, and saves the bytecode of the functions that ran. All of them would be slower to load.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { bytecodePath, exportsOf, scriptOf } from "../dist/precompiled.js";

const file = resolve("dist/verify.bundle.cjs");
const script = scriptOf(file);
process.on("exit", () => writeFileSync(bytecodePath("verify"), script.createCachedData()));
await exportsOf(script, file).main();
