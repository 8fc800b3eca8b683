/** Small finite systems, as source text, whose states can all be listed. */
import { Verifier } from "../../../dist/run/verifier.js";
import { messages, project, withImports } from "../../support/project.js";
import { pool } from "./verdicts.js";

export const SIZES = [1, 2];
export const STATE = `
type Node = Finite<"Node">;
type Mode = "a" | "b" | "c";
export let stage: Mode = "a";
export let open: boolean = false;
export let left: number = 2;
export const done = relation<[Node]>();
`;

/** `nodes` names the nodes in scope. */
export function condition(dice, nodes = []) {
  const atom = () =>
    dice.pick([
      ...["open", "!open", 'stage === "a"', 'stage === "b"', 'stage === "c"', 'stage !== "a"', 'stage !== "c"'],
      ...["left === 0", "left > 0", "left <= 1", "left >= 0", "left <= 2"],
      ...["forall((m: Node) => done(m))", "exists((m: Node) => done(m))", "count((m: Node) => done(m)) <= 1"],
      ...nodes.flatMap((node) => [`done(${node})`, `!done(${node})`, `done(${node})`]),
    ]);
  // The casts undo narrowing, which would make many comparisons type errors.
  const cast = () => atom().replace("stage", "(stage as Mode)").replace("left", "(left as number)");
  return dice.oneOf(cast, cast, () => `(${cast()} ${dice.pick(["||", "||", "&&"])} ${cast()})`);
}

export const effect = (dice) =>
  dice.pick([
    ...['stage = "a";', 'stage = "b";', 'stage = "c";', "stage = choose<Mode>();"],
    ...["open = true;", "open = false;", "open = !open;", "open = choose<boolean>();"],
    ...[
      "left = 2;",
      "left = Math.max(left - 1, 0);",
      "left = Math.max(left - 1, -1);",
      "left = Math.min(left + 1, 2);",
    ],
    ...["done.add(n);", "done.delete(n);", "done.havoc((m: Node) => m === n);", "done.havoc();"],
    ...["done.update((m: Node) => !done(m));", "done.update((m: Node) => done(m) || choose<boolean>());", ""],
  ]);

export const randomStep = (dice) => ({
  guard: dice.chance(70) ? condition(dice, ["n"]) : "true",
  effects: dice.list(1, 2, () => effect(dice)).join(" "),
});

export const actionText = (name, { guard, effects }) =>
  `export const ${name} = action((n: Node) => { assume(${guard}); ${effects} });`;

/** The report on `model.ts`, from the whole verifier. */
export async function verified(texts) {
  const files = Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, withImports(text)]));
  const verifier = new Verifier({ cwd: project(files), cache: false, diagnosis: 0, timeout: 5 }, pool);
  const report = await verifier.verify(["model.ts"]);
  if (report.errors.length > 0) throw new Error(`${messages(report)}\n${Object.values(texts).join("\n")}`);
  return report.models[0];
}
