/** Division reaches Z3 through operators that round otherwise, so every case of signs is compared with JavaScript. */
import { expect, test } from "vitest";
import * as build from "../../dist/logic/build.js";
import { INT } from "../../dist/logic/sort.js";
import { logicSymbol } from "../../dist/logic/symbol.js";
import { range, tuples } from "./support/enumerate.js";
import { pool } from "./support/verdicts.js";

const [x, y] = ["x", "y"].map((name) => build.apply(logicSymbol("fixed", name, [], INT)));

test.each([
  ["div", (a, b) => Math.floor(a / b)],
  ["rem", (a, b) => a % b],
])("%s has JavaScript's value, and 0 for a zero divisor", async (op, calculate) => {
  for (const [a, b] of tuples([range(-4, 4), range(-3, 3)])) {
    const hypotheses = [build.eq(x, build.integer(a)), build.eq(y, build.integer(b))].map((formula) => ({ formula }));
    const value = build.integer(b === 0 ? 0 : calculate(a, b));
    for (const divisor of [y, build.integer(b)]) {
      const right = build.eq(build.arithmetic(op, x, divisor), value);
      const solved = [right, build.not(right)].map((goal) => pool.solve({ hypotheses, goal }, () => ({ seconds: 60 })));
      const answers = (await Promise.all(solved)).map(({ verdict }) => verdict.answer);
      expect(answers, `${a} ${op} ${b}`).toEqual(["valid", "invalid"]);
    }
  }
});
