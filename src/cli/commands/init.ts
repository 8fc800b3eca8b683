import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { refuse } from "../../logic/diagnostic.js";
import { packagePath } from "../../package.js";
import { oneLine } from "../../report/wording.js";
import type { OutputFlags } from "../flags.js";
import { print } from "../io.js";
import { writeWhole } from "../write.js";

/** Each file of the package, and where it goes. */
const STARTER = {
  "models/lock.ts": "models/lock.ts",
  "proofs/lock.ts": "proofs/lock.ts",
  "templates/tsconfig.json": "tsconfig.json",
};
const WORKFLOWS = {
  github: { "templates/github.yml": ".github/workflows/quorate.yml" },
  gitlab: { "templates/gitlab.yml": ".gitlab-ci.yml" },
};

export function run([folder = "."]: string[], { ci }: OutputFlags & { ci?: keyof typeof WORKFLOWS }): number {
  if (existsSync(folder) && lstatSync(folder).isFile()) refuse(`${folder} is a file, not a folder.`);
  const isThere = (path: string): boolean => lstatSync(join(folder, path), { throwIfNoEntry: false }) !== undefined;
  // The example's proof fits only the example's model.
  const hasOwnLock = isThere("models/lock.ts") || isThere("proofs/lock.ts");
  for (const [from, to] of Object.entries({ ...STARTER, ...(ci && WORKFLOWS[ci]) })) {
    const path = oneLine(join(folder, to));
    if (isThere(to)) print(`kept    ${path}, which exists\n`);
    else if (!(hasOwnLock && to.endsWith("lock.ts"))) {
      writeWhole(join(folder, to), readFileSync(packagePath(from), "utf8"));
      print(`created ${path}\n`);
    }
  }
  print(`\nProve it with: ${folder === "." ? "" : `cd ${oneLine(folder)} && `}npx quorate lock\n`);
  if (!ci) print("Add a pre-merge check with: npx quorate init --ci github (or --ci gitlab)\n");
  return 0;
}
