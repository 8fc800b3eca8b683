/** What the random tests have found, each cut down to its cause. */
import { expect, test } from "vitest";
import { parseReport } from "../../dist/cli/read-report.js";
import * as build from "../../dist/logic/build.js";
import { substitute } from "../../dist/logic/rewrite.js";
import { BOOL, declaredSort } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { changesBetween } from "../../dist/report/facts.js";
import { itfTraces } from "../../dist/report/formats/itf.js";
import { check, obligations } from "../support/project.js";
import { counterexample } from "./support/oracle.js";

test("a run whose signatures are missing from the report still gives a trace", async () => {
  const report = await check("const seen = relation<[boolean]>(); const goal = scenario(() => !seen(true));");
  obligations(report).find(({ kind }) => kind === "scenario").witness.signatures = {};
  const [[, trace]] = itfTraces(parseReport(JSON.stringify(report), "report.json"));
  expect(JSON.parse(trace).states[0].seen).toEqual({ "#set": [] });
});

test("substitution survives a renaming that makes a quantifier's body trivial", () => {
  const sort = declaredSort("Item");
  const [x, second, third, z] = ["x", "x_2", "x_2_2", "z"].map((name) => build.variable(name, sort));
  const relation = logicSymbol("fixed", "r", [sort, sort, sort], BOOL);
  const some = (bound) => build.exists([bound], build.apply(relation, [x, bound, z]));
  // x becomes x_2, and so x_2 becomes x_2_2: the two sides are then one term.
  const result = substitute(build.forall([x], build.implies(some(second), some(third))), [z], [x]);
  expect(counterexample({ hypotheses: [], goal: build.forall([x], result) }).found).toBeUndefined();
});

test("a symbol that only the later state has is not looked up in Object.prototype", () => {
  expect(changesBetween({}, JSON.parse('{ "__proto__": 1 }'))).toMatchObject([{ symbol: "__proto__", after: 1 }]);
});
