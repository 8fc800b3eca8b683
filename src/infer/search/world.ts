/** All that a search works with and never changes: the space of states, the atoms, and the compiled model. */
import { INT, type Sort } from "../../logic/sort.js";
import { Machine } from "../../simulate/machine.js";
import { Tables } from "../matching/batch.js";
import { type Setting, sortsIn } from "../finite/setting.js";
import { type Sizes, Space } from "../finite/space.js";
import { Instance } from "../induction/instance.js";
import { type Decide, Prover } from "../induction/prover.js";
import { Vocabulary } from "../candidates/vocabulary.js";
import type { Miniature } from "../miniature.js";
import type { Task } from "../task.js";

const [TINY, SMALL, LARGE] = [2, 3, 4];

export class World {
  readonly task: Task;
  readonly machine: Machine;
  readonly tables: Tables;
  readonly tiny: Instance;
  readonly small: Instance;
  readonly large: Instance;
  readonly prover: Prover;

  constructor(
    miniature: Miniature,
    readonly setting: Setting,
    decide: Decide,
  ) {
    const task = (this.task = miniature.task);
    const { problem, given, helpers } = task;
    const { extent, orders, least } = setting;
    this.machine = new Machine(problem, extent.capacity, () => {});
    const sorts = sortsIn(
      problem,
      [...given, ...helpers].map(({ body }) => body),
    );
    const space = new Space([...problem.fixed, ...problem.state], sorts, extent, this.machine.layout);
    const tables = (this.tables = new Tables(space, new Vocabulary(task, space, orders)));
    const limitsOf = (size: number): Sizes =>
      space.sizes(({ sort, values }) =>
        sort.kind === "declared"
          ? Math.max(size + Number(setting.roomy.has(sort)), least.get(sort) ?? 1)
          : values.length - (sort === INT ? LARGE - size : 0),
      );
    [this.tiny, this.small, this.large] = [limitsOf(TINY), limitsOf(SMALL), space.capacity].map(
      (limits) => new Instance(tables, problem, limits, orders),
    );
    this.prover = new Prover(tables, miniature, orders, decide);
  }

  /** Those that a fixed relation orders. */
  get orderedSorts(): Set<Sort> {
    return new Set([...this.setting.orders].map(({ parameters }) => parameters[0]));
  }
}
