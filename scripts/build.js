// Compiles src/ to dist/. It does nothing if the sources are as they were at the last build.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

const sources = readdirSync("src", { recursive: true })
  .filter((name) => /\.\w+$/.test(name))
  .map((name) => `src/${name}`);
const hash = createHash("sha256");
for (const file of [...sources.sort(), "package.json", "tsconfig.json", "tsconfig.build.json", "scripts/build.js"]) {
  hash.update(`${file}\0`).update(readFileSync(file));
}
// The stamp also seals every cache entry, so that none outlives the code that wrote it.
const stamp = hash.digest("hex");

if (!existsSync("dist/stamp.txt") || readFileSync("dist/stamp.txt", "utf8") !== stamp) {
  rmSync("dist", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  if (spawnSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" }).status !== 0)
    process.exit(1);
  const page = ["src/report/dashboard/main.tsx", "src/report/dashboard/style.css"];
  buildSync({
    entryPoints: page,
    outdir: "dist/dashboard",
    bundle: true,
    minify: true,
    format: "esm",
    legalComments: "eof",
  });
  // The command and the solver's threads start from bundles, which load in a fraction of the time.
  const banner = {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  };
  const bundle = {
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    tsconfigRaw: {},
    banner,
  };
  buildSync({ ...bundle, entryPoints: { verify: "src/cli/main.ts" }, splitting: true, chunkNames: "chunk-[hash]" });
  // A thread needs all of its code, and one file loads sooner than many.
  buildSync({
    ...bundle,
    entryPoints: {
      worker: "src/solve/threads/worker.ts",
      simulator: "src/simulate/worker.ts",
      inference: "src/run/inference/worker.ts",
    },
  });
  chmodSync("dist/verify.js", 0o755);
  writeFileSync("dist/stamp.txt", stamp);
}
