// npm run test:install: installs the last commit as a user would, and proves PBFT under both names of the command.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

const scratch = mkdtempSync(join(tmpdir(), "quorate-install-"));
// `npm run` passes on its own settings and binaries, which would stand in for those under test.
const outside = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
);

function run(cwd, tools, command, ...args) {
  const PATH = [...tools, process.env.PATH].join(delimiter);
  const env = { ...outside, PATH, QUORATE_CACHE_DIR: mkdtempSync(join(scratch, "cache-")) };
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
}

function projectWith(tools, ...installArguments) {
  const folder = mkdtempSync(join(scratch, "project-"));
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, tools, "npm", "install", "--no-audit", ...installArguments);
  return folder;
}

const binariesOf = (...packages) => join(projectWith([], ...packages), "node_modules", ".bin");

function check(tools, source, ...installArguments) {
  const folder = projectWith(tools, "--save-dev", ...installArguments);
  const versions = ["node", "npm"].map((tool) => `${tool} ${run(folder, tools, tool, "--version")}`).join(", ");
  for (const name of ["quorate", "verify"]) {
    const output = run(folder, tools, "npx", "--no-install", name, "pbft", "--inductive");
    if (!output.includes("pbft (bundled example): proved")) throw new Error(`${name} did not prove PBFT:\n${output}`);
    console.log(`ok  ${name} pbft --inductive, from ${source}, with ${versions}`);
  }
}

try {
  const clone = join(scratch, "clone");
  run(".", [], "git", "clone", "--quiet", ".", clone);
  run(clone, [], "npm", "ci", "--no-audit");
  const tarball = join(clone, run(clone, [], "npm", "pack", "--silent").split("\n").at(-1));
  const url = `git+${pathToFileURL(clone).href}`;
  const [oldest] = /\d+/.exec(JSON.parse(readFileSync("package.json", "utf8")).engines.node);
  const newest = [binariesOf("node@latest", "npm@latest")];

  check([], "a tarball", tarball);
  check([], "a git URL", "--allow-git=all", url);
  check([binariesOf(`node@${oldest}.0.0`, "npm@9")], "a tarball", tarball);
  check(newest, "a tarball", tarball);
  check(newest, "a git URL", "--allow-git=all", url);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
