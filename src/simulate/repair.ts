/** Local search: changes entries of the picked tables, one at a time, until some formulas hold. */
import * as build from "../logic/build.js";
import type { LogicSymbol } from "../logic/symbol.js";
import { symbolsOf, type Term } from "../logic/term.js";
import { type Clause, clausesOf } from "./compile/junctions.js";
import { enumerate } from "./compile/loops.js";
import type { Runtime } from "./compile/runtime.js";
import { Unit } from "./compile/unit.js";
import { type Arguments, loading } from "./compile/arguments.js";
import { isUnbounded, type Region } from "./layout.js";
import type { Tables } from "./tables.js";

const CHANGES_COMPARED = 4;
const NOISE = 0.1;

interface Constraint {
  readonly regions: ReadonlySet<Region | undefined>;
  /** At how many values it fails. One of them, at random, is left in `witness`. */
  readonly failures: (args: Arguments, at: number, witness: number[]) => number;
  /** Evaluates it at a witness, for the cells that it reads. */
  readonly trace: (args: Arguments, at: number, witness: number[]) => void;
  readonly witness: number[];
}

export class Repair {
  private readonly constraints: readonly Constraint[];

  /** The formulas may read `scalars`, whose values come with each call. */
  constructor(
    private readonly runtime: Runtime,
    private readonly tables: Tables,
    unknowns: readonly LogicSymbol[],
    scalars: readonly Term[],
    formulas: readonly Term[],
  ) {
    const compile = ({ variables, body }: Clause): Constraint => {
      const [plain, traced] = [new Unit(runtime), new Unit(runtime, new Set(unknowns))];
      const keep = variables.map((variable, index) => `w[${index}]=${plain.number(variable)};`).join("");
      const visit = (): string => `if(R.random.below(++count)===0){${keep}}`;
      const search = enumerate(plain, { variables, conditions: [build.not(body)], visit });
      const given = loading(traced, scalars) + loading(traced, variables, "w", "0");
      return {
        regions: new Set([...symbolsOf(body)].map((symbol) => plain.layout.regionOf(symbol))),
        failures: plain.link("a,o,w", `${loading(plain, scalars)}let count=0;${search}return count;`),
        trace: traced.link("a,o,w", `${given}${traced.expression(body)};`),
        witness: [],
      };
    };
    this.constraints = formulas.flatMap((formula) => clausesOf(formula)).map(compile);
  }

  /** Whether the formulas hold after at most so many changes. */
  run(args: Arguments, at: number, changes: number): boolean {
    const { runtime, tables, constraints } = this;
    const { memory, random, reads } = runtime;
    const failuresOf = ({ failures, witness }: Constraint): number => {
      runtime.begin();
      return failures(args, at, witness);
    };
    let scores = constraints.map(failuresOf);
    for (let left = changes; ; left--) {
      const broken = constraints.filter((_, index) => scores[index] > 0);
      if (broken.length === 0 || left === 0) return broken.length === 0;
      const culprit = random.pick(broken);
      failuresOf(culprit);
      reads.length = 0;
      // No result that was remembered may stand in for a read.
      memory.version++;
      culprit.trace(args, at, culprit.witness);
      const cells = reads.filter((cell) => cell >= 0);
      if (cells.length === 0) return false;
      let best = { cell: -1, value: 0, scores, total: Infinity };
      for (let tries = random.chance(NOISE) ? 1 : CHANGES_COMPARED; tries > 0; tries--) {
        const read = random.pick(cells);
        const region = memory.regionAt(read);
        const cell = typeof region.usual !== "number" && random.chance(NOISE) ? region.usual.base : read;
        const [old, value] = [memory.cells[cell], this.otherValue(cell)];
        tables.set(cell, value);
        const after = constraints.map((one, index) => (one.regions.has(region) ? failuresOf(one) : scores[index]));
        memory.write(cell, old);
        const total = after.reduce((sum, score) => sum + score);
        if (total < best.total) best = { cell, value, scores: after, total };
      }
      runtime.work += 100;
      tables.set(best.cell, best.value);
      scores = best.scores;
    }
  }

  private otherValue(cell: number): number {
    const { memory, random } = this.runtime;
    const region = memory.regionAt(cell);
    const [{ result }, old] = [region, memory.cells[cell] ^ memory.usualOf(region)];
    if (result.kind === "set") return old ^ (1 << random.below(memory.sizeOf(result.element)));
    if (isUnbounded(result) && memory.cells[memory.layout.bound.base] === 0 && random.chance(0.3))
      return old > 0 && random.chance(0.5) ? old - 1 : old + 1;
    const others = this.tables.valuesOf(result).filter((value) => value !== old);
    return others.length > 0 ? random.pick(others) : old;
  }
}
