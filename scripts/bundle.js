// The command and its threads start from bundles, which load in a fraction of the time that their modules would.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { buildSync } from "esbuild";
import { writeCompiler } from "./compiler/build.js";

const THREADS = {
  worker: "src/solve/threads/worker.ts",
  simulator: "src/simulate/worker.ts",
  inference: "src/run/inference/worker.ts",
};
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const FOR_NODE = {
  bundle: true,
  format: "cjs",
  platform: "node",
  // Those that most runs load are taken in.
  external: [
    "#compiler",
    ...Object.keys(dependencies).filter((name) => !["@babel/code-frame", "picocolors"].includes(name)),
  ],
  // Code that starts from bytecode has no `import()`.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "ownUrl" },
  banner: { js: '"use strict"; const ownUrl = require("node:url").pathToFileURL(__filename).href;' },
  tsconfigRaw: {},
  metafile: true,
};

const bundlePage = () =>
  buildSync({
    entryPoints: ["src/report/dashboard/main.tsx", "src/report/dashboard/style.css"],
    outdir: "dist/dashboard",
    bundle: true,
    minify: true,
    format: "esm",
    legalComments: "eof",
    metafile: true,
  });

/** `exported` is the name under which it passes on what the bundle exports. */
function writeLauncher(name, exported = name) {
  const contents = `
    import { packagePath } from "./package.js";
    import { runPrecompiled } from "./precompiled.js";
    export const ${exported} = runPrecompiled(packagePath("dist", "${name}.bundle.cjs"), "${name}");`;
  buildSync({ ...FOR_NODE, stdin: { contents, resolveDir: "src" }, outfile: `dist/${name}.cjs` });
}

async function writeBytecode() {
  const { bytecodePath, scriptOf } = await import("../dist/precompiled.js");
  const { glue } = await import("../dist/solve/z3/runtime.js");
  mkdirSync(dirname(bytecodePath("verify")), { recursive: true });
  const cache = mkdtempSync(join(tmpdir(), "quorate-build-"));
  // If it fails, the command only starts later.
  spawnSync(process.execPath, ["scripts/rehearse.js", "scripts/rehearsal.pyv", "--cache-dir", cache]);
  rmSync(cache, { recursive: true });
  for (const [file, name] of [...Object.keys(THREADS).map((one) => [`dist/${one}.bundle.cjs`, one]), glue()]) {
    // V8 would leave out each function that has not run. It takes bytecode only under the flags that it was saved with.
    setFlagsFromString("--no-lazy");
    const script = scriptOf(file);
    setFlagsFromString("--lazy");
    writeFileSync(bytecodePath(name), script.createCachedData());
  }
}

function writeLicences(folders) {
  const notices = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
  });
  writeFileSync("dist/LICENSES.txt", `This folder has code from these packages.\n\n${notices.join("\n---\n\n")}`);
}

export async function writeBundles() {
  const programs = buildSync({
    ...FOR_NODE,
    entryPoints: { verify: "src/cli/program.ts", ...THREADS },
    outdir: "dist",
    minifyWhitespace: true,
    lineLimit: 200,
    outExtension: { ".js": ".bundle.cjs" },
  });
  for (const name of Object.keys(THREADS)) writeLauncher(name);
  writeLauncher("compiler", "ts");
  buildSync({ ...FOR_NODE, entryPoints: ["src/cli/main.ts"], outfile: "dist/verify.cjs" });
  // Scripts call the command by this path too.
  writeFileSync("dist/verify.js", '#!/usr/bin/env node\nimport "./verify.cjs";\n');
  for (const file of ["dist/verify.cjs", "dist/verify.js"]) chmodSync(file, 0o755);
  await writeBytecode();
  writeCompiler();
  const inputs = [programs, bundlePage()].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const packages = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  writeLicences([...packages, ...["z3-solver", "ts-morph", "typescript"].map((name) => `node_modules/${name}`)]);
}
