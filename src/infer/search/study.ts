/** Finds new candidates that rule out the first state of a counterexample. */
import type { Batch, Tables } from "../matching/batch.js";
import { Join } from "../matching/join.js";
import type { Pattern } from "../candidates/pattern.js";
import { Separator } from "../separate/separator.js";
import { withConditionOpened, withVariablesSplit, withWitnessExtended } from "../separate/stronger.js";
import type { Evidence } from "./evidence.js";
import { type Breach, Candidate, type Ledger, worthiestVictims } from "./ledger.js";

/** A first look tries the cheapest, and then the next. Each later one goes a step further. */
const [CHEAPEST, COST_STEP] = [4, 2];
const RIVALS = 8;
const LEAST_WORK = 5_000_000;
const [VICTIMS_EXTENDED, EXTENSIONS_EACH, EXTENDED_UP_TO] = [6, 4, 8];

export class Study {
  private readonly state: Batch;
  private readonly near: readonly Batch[];

  constructor(
    private readonly tables: Tables,
    private readonly ledger: Ledger,
    private readonly evidence: Evidence,
    private readonly breach: Breach,
  ) {
    this.near = evidence.approach(breach);
    this.state = tables.batchOf([breach.counterexample.before]);
  }

  /** Whether it came to a search. */
  run(): boolean {
    const { ledger, breach } = this;
    if (breach.victims.every((victim) => victim instanceof Candidate && victim.isDropped)) return false;
    const known = ledger.candidates.length;
    if (breach.searched <= EXTENDED_UP_TO) this.extend();
    const searches = ledger.candidates.length === known;
    if (searches) this.separate();
    ledger.recount();
    return searches;
  }

  /** Tries to save the victims by asking more of their witnesses. */
  private extend(): void {
    const { tables } = this;
    const { vocabulary } = tables;
    for (const { pattern, cost } of worthiestVictims(this.breach, VICTIMS_EXTENDED)) {
      const extensions = [pattern, ...withConditionOpened(vocabulary, pattern)].flatMap((one) =>
        withWitnessExtended(vocabulary, one),
      );
      tables.work += 3_000 * extensions.length;
      const saving = extensions.filter((one) => new Join(tables, one).first(this.state) !== 0 && this.holds(one));
      for (const extended of saving.slice(0, EXTENSIONS_EACH)) this.propose(extended, cost + 1);
    }
  }

  private separate(): void {
    const { tables, ledger, breach, state, near } = this;
    const isKnown = (pattern: Pattern): boolean => ledger.byKey.has(tables.vocabulary.keyOf(pattern));
    const request = { state, near, isKnown, mostPatterns: RIVALS, work: LEAST_WORK + 4 * breach.work };
    for (const mostCost of breach.searched > 0 ? [breach.searched + COST_STEP] : [CHEAPEST, CHEAPEST + COST_STEP]) {
      const separator = new Separator(tables, this.evidence.samples, { ...request, mostCost });
      if (separator.run()) breach.searched = mostCost;
      for (const pattern of separator.found) this.propose(pattern, tables.vocabulary.costOf(pattern));
      if (separator.found.length > 0) return;
    }
  }

  private holds(pattern: Pattern): boolean {
    const { tables } = this;
    const known = this.ledger.byKey.get(tables.vocabulary.keyOf(pattern));
    tables.work += 4_000;
    return known ? !known.isDropped : !this.evidence.refutes(new Join(tables, pattern), this.near);
  }

  private propose(found: Pattern, cost: number): void {
    let general = found;
    for (let wider; (wider = withVariablesSplit(general).find((one) => this.holds(one)));) general = wider;
    this.ledger.propose(general, cost);
    if (general !== found) this.ledger.propose(found, cost + COST_STEP);
  }
}
