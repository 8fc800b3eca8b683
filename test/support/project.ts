import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import * as language from "../../dist/language/index.js";
import { Verifier } from "../../dist/run/verifier.js";
import { Pool } from "../../dist/solve/threads/pool.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/verify.cjs");
export const pool = new Pool(2);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "quorate-")));

afterAll(() => {
  pool.close();
  rmSync(scratch, { recursive: true, force: true });
});

export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const project = (files = {}) => write(mkdtempSync(join(scratch, "project-")), files);
export const read = (...path) => readFileSync(join(...path), "utf8");

/** The text with the language's names imported, on its first line so that line numbers stay. */
export function withImports(text) {
  const names = [
    ...Object.keys(language),
    ...["Sort", "Finite", "Ordered", "Nat", "SetOf"].map((name) => `type ${name}`),
  ];
  const isDeclared = (name) => new RegExp(`(const|let|function|type) ${name.replace("type ", "")}\\b`).test(text);
  return `import { ${names.filter((name) => !isDeclared(name)).join(", ")} } from "quorate"; ${text}`;
}

export async function verifyIn(cwd, targets = [], options = {}) {
  const verifier = new Verifier({ cwd, cache: false, diagnosis: 0, timeout: 60, ...options }, pool);
  return JSON.parse(JSON.stringify(await verifier.verify(targets)));
}

/** Verifies one model, given without its imports. */
export const check = (text, options) => verifyIn(project({ "model.ts": withImports(text) }), ["model.ts"], options);

export const obligations = (report) => report.models.flatMap((model) => model.obligations);
export const obligation = (report, id) => obligations(report).find((one) => one.id === id);
export const idsThat = (report, status) =>
  obligations(report).flatMap((one) => (one.status === status ? [one.id] : []));
export const statusOf = (report, name) => report.models[0].properties.find((one) => one.name === name).status;
export const messages = (report) => report.errors.map((error) => error.message).join("\n");

export function expectProved(report) {
  expect({ errors: messages(report), open: [...idsThat(report, "failed"), ...idsThat(report, "unknown")] }).toEqual({
    errors: "",
    open: [],
  });
  expect(report.status).toBe("proved");
}

/** Exactly these obligations fail. */
export function expectFailed(report, ...ids) {
  expect(messages(report)).toBe("");
  expect(idsThat(report, "failed").sort()).toEqual(ids.sort());
  expect(report.status).toBe("failed");
}

export function expectRefused(report, message) {
  expect(messages(report)).toMatch(message);
  expect(report.status).toBe("error");
}

export function replaced(text, from, to) {
  const changed = text.replace(from, to);
  expect(changed, `${from} should occur`).not.toBe(text);
  return changed;
}

/** A copy of a bundled model and its proof, with one change to each text that has an entry. */
export function variant(name, edits = {}) {
  const files = [name, "consensus"].flatMap((one) =>
    ["models", "proofs"].map((side) => [`${side}/${one}.ts`, one === name && edits[side]]),
  );
  return project(
    Object.fromEntries(
      files.map(([path, edit]) => [path, edit ? replaced(read(ROOT, path), ...edit) : read(ROOT, path)]),
    ),
  );
}

export function start(cwd, args, env = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: {
      ...process.env,
      FORCE_COLOR: undefined,
      NO_COLOR: undefined,
      QUORATE_CACHE_DIR: join(cwd, ".cache"),
      ...env,
    },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  const done = new Promise((resolve) => child.on("close", (code, signal) => resolve({ ...output, code, signal })));
  return { child, output, done };
}

export const cli = (cwd, ...args) => start(cwd, args).done;

export async function cliJson(cwd, ...args) {
  const { stdout, code } = await cli(cwd, ...args, "--json");
  return { ...JSON.parse(stdout), code };
}
