// Compiles src/ to dist/. It does nothing if the sources are as they were at the last build.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { writeBundles } from "./bundle.js";
import { writeCore } from "./z3-core/build.js";

const sources = ["src", "scripts"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.\w+$/.test(name))
    .map((name) => `${folder}/${name}`),
);
const hash = createHash("sha256");
for (const file of [...sources.sort(), "package.json", "tsconfig.json", "tsconfig.build.json"]) {
  hash.update(`${file}\0`).update(readFileSync(file));
}
// The stamp also seals every cache entry, so that none outlives the code that wrote it.
const stamp = hash.digest("hex");

if (!existsSync("dist/stamp.txt") || readFileSync("dist/stamp.txt", "utf8") !== stamp) {
  rmSync("dist", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  if (spawnSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" }).status !== 0)
    process.exit(1);
  await writeCore("dist");
  // The build runs the command, which needs a stamp.
  writeFileSync("dist/stamp.txt", `unfinished ${stamp}`);
  await writeBundles();
  writeFileSync("dist/stamp.txt", stamp);
}
