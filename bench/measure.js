import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const MAIN = join(ROOT, "dist/verify.cjs");
export const CAP_SECONDS = 60;

const scratch = mkdtempSync(join(tmpdir(), "quorate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "run-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Whole-process time and peak resident memory. It needs GNU `time` and `timeout`. */
export function measure(command, args, cwd = ROOT, cap = CAP_SECONDS) {
  const memoryFile = join(scratch, "memory");
  const start = performance.now();
  const result = spawnSync("/usr/bin/time", ["-f", "%M", "-o", memoryFile, "timeout", `${cap}`, command, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (result.error) throw new Error(`The benchmark needs GNU time at /usr/bin/time: ${result.error.message}`);
  const megabytes = Number(readFileSync(memoryFile, "utf8").trim().split("\n").at(-1)) / 1024;
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes,
    code: result.status,
    capped: result.status === 124,
    output: result.stdout,
  };
}

/** Cold unless `cache` is a folder that an earlier run has filled. */
export function quorate(args, { cwd, cache = folderWith(), cap } = {}) {
  return measure(process.execPath, [MAIN, ...args, "--cache-dir", cache], cwd, cap);
}

export function median(run, times = 3) {
  return Array.from({ length: times }, run).sort((a, b) => a.seconds - b.seconds)[Math.floor(times / 2)];
}

export function printRow(first, ...rest) {
  const cell = (value) => (typeof value === "number" ? value.toFixed(2) : String(value)).padStart(11);
  console.log(first.padEnd(46) + rest.map(cell).join(""));
}

export const megabytes = (run) => `${run.megabytes.toFixed(0)} MB`;
