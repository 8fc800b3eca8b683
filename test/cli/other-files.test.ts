/** A verdict is about the files that were asked for: those of the commit, or those that are there now. */
import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { cli, project, start, withImports, write } from "../support/project.js";

const counter = (claim) =>
  withImports(`export let x = 0; export const up = action(() => { x++; }); export const ok = safety(() => ${claim});`);
const [RIGHT, WRONG] = [counter("x >= 0"), counter("x < 2")];
const FALSE_PROOF = withImports(
  'import { x } from "../models/m.js"; export const small = invariant(() => x >= 0 && x < 2);',
);

describe("--at", () => {
  function committed(cwd) {
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], {
        cwd,
        stdio: "pipe",
      });
    for (const args of [["init"], ["add", "--all"], ["commit", "-m", "All"]]) git(...args);
    return git;
  }
  const codeAtHead = async (cwd) => (await cli(cwd, "--at", "HEAD", "--no-diagnosis")).code;

  test("reads what a sparse checkout leaves out", async () => {
    const cwd = project({ "models/m.ts": RIGHT, "proofs/m.ts": FALSE_PROOF });
    committed(cwd)("sparse-checkout", "set", "models");
    expect(await codeAtHead(cwd)).toBe(1);
  });

  test("follows a link into the commit, and not into the working tree", async () => {
    const cwd = project({ "lib/m.ts": WRONG, "models/notes.txt": "" });
    symlinkSync(join(cwd, "lib/m.ts"), join(cwd, "models/m.ts"));
    committed(cwd);
    expect(await codeAtHead(write(cwd, { "lib/m.ts": RIGHT }))).toBe(1);
  });

  test("refuses to come back into the working tree", async () => {
    const cwd = join(project({ "clone/models/m.ts": WRONG }), "clone");
    committed(cwd);
    expect(await cli(write(cwd, { "models/m.ts": RIGHT }), "--at", "HEAD", "..")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("models/m.ts would be read from the working tree"),
    });
  });

  test("follows a link out of the repository", async () => {
    const outer = project({ "m.ts": WRONG, "clone/models/other.ts": RIGHT });
    symlinkSync("../../m.ts", join(outer, "clone/models/m.ts"));
    committed(join(outer, "clone"));
    expect(await codeAtHead(join(outer, "clone"))).toBe(1);
  });
});

describe("--watch", () => {
  async function expectRefutedAfter(cwd, change) {
    const { child, output } = start(cwd, ["m", "--watch", "--no-diagnosis"]);
    try {
      await vi.waitFor(() => expect(output.stdout).toMatch(/m: proved[^]*Watching/), 60_000);
      change();
      await vi.waitFor(() => expect(output.stdout).toContain("m: not proved"), 60_000);
    } finally {
      child.kill();
    }
  }

  test("sees a proof in a folder that was not there", async () => {
    const cwd = project({ "models/m.ts": RIGHT });
    await expectRefutedAfter(cwd, () => write(cwd, { "proofs/m.ts": FALSE_PROOF }));
  });

  test("sees an imported link lead elsewhere", async () => {
    const cwd = project({ "models/m.ts": 'import "../lib/k.js";', "lib/right.ts": RIGHT, "lib/wrong.ts": WRONG });
    const link = join(cwd, "lib/k.ts");
    symlinkSync("right.ts", link);
    await expectRefutedAfter(cwd, () => {
      rmSync(link);
      symlinkSync("wrong.ts", link);
    });
  });
});
