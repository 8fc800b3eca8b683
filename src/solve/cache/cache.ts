import { contentHash, digest } from "../../logic/fingerprint.js";
import type { Engine, Sequent, Verdict } from "../../logic/query.js";
import { memoize } from "../../logic/term.js";
import type { Store } from "./store.js";

interface Proof {
  readonly engine: Engine;
  /** The hashes of the hypotheses that it used. */
  readonly needs: readonly string[];
}

/** An entry is a list of proofs of one goal, a refutation of one whole query, or a note. */
type Entry = readonly Proof[] | (Verdict & { answer: "invalid" }) | number;

const MOST_PROOFS_PER_GOAL = 64;
/** Beyond those that the last run used. */
const MOST_OLD_ENTRIES = 5_000;

const positionsOf = memoize(
  (hypotheses: Sequent["hypotheses"]) =>
    new Map(hypotheses.map(({ formula }, position) => [contentHash(formula), position])),
);

function queryKey({ hypotheses, goal }: Sequent): string {
  return digest([contentHash(goal), ...[...positionsOf(hypotheses).keys()].sort()].join());
}

/** One model's verdicts, by logical content. A proof serves any query with its goal and the hypotheses that it used. */
export class VerdictCache {
  private readonly entries: Map<string, Entry>;
  /** What this run read or made. It goes to disk, and is not looked in. */
  private readonly current = new Map<string, Entry>();
  private changed = false;

  constructor(
    private readonly store: Store,
    private readonly key: string,
  ) {
    this.entries = this.stored();
  }

  find(query: Sequent): Verdict | undefined {
    const positions = positionsOf(query.hypotheses);
    const proof = this.proofs(query).find(({ needs }) => needs.every((hash) => positions.has(hash)));
    if (proof)
      return { answer: "valid", engine: proof.engine, used: proof.needs.map((hash) => positions.get(hash) as number) };
    return this.get(`refuted ${queryKey(query)}`) as Verdict | undefined;
  }

  record(query: Sequent, verdict: Verdict): void {
    if (verdict.answer === "invalid") this.set(`refuted ${queryKey(query)}`, verdict);
    if (verdict.answer !== "valid") return;
    const proof = {
      engine: verdict.engine,
      needs: verdict.used.map((position) => contentHash(query.hypotheses[position].formula)),
    };
    const key = `proved ${contentHash(query.goal)}`;
    const others = ((this.current.get(key) ?? this.entries.get(key) ?? []) as readonly Proof[]).filter(
      ({ needs }) => !proof.needs.every((hash) => needs.includes(hash)),
    );
    this.set(key, [proof, ...others].slice(0, MOST_PROOFS_PER_GOAL));
  }

  /** For a query that can only give a warning: whether its small budget was spent on it before. Not a verdict. */
  wasTried(query: Sequent): boolean {
    return this.get(`tried ${queryKey(query)}`) !== undefined;
  }

  noteTried(query: Sequent): void {
    this.set(`tried ${queryKey(query)}`, 1);
  }

  /** How long an obligation took when it was last solved. It only orders the work. */
  lastDuration(id: string): number | undefined {
    return this.get(`time ${id}`) as number | undefined;
  }

  noteDuration(id: string, milliseconds: number): void {
    this.set(`time ${id}`, Math.round(milliseconds));
  }

  /** Keeps what another run wrote meanwhile. */
  save(): void {
    if (!this.changed) return;
    const old = [...this.stored()].filter(([key]) => !this.current.has(key)).slice(-MOST_OLD_ENTRIES);
    this.store.write(this.key, new Map([...old, ...this.current]));
    this.changed = false;
  }

  /** Forgets every verdict, here and on disk. */
  discard(): void {
    this.entries.clear();
    this.current.clear();
    this.changed = false;
    this.store.write(this.key, new Map());
  }

  private stored(): Map<string, Entry> {
    return (this.store.read(this.key) ?? new Map()) as Map<string, Entry>;
  }

  private proofs(query: Sequent): readonly Proof[] {
    return (this.get(`proved ${contentHash(query.goal)}`) ?? []) as readonly Proof[];
  }

  private get(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    if (entry !== undefined && !this.current.has(key)) this.current.set(key, entry);
    return entry;
  }

  private set(key: string, entry: Entry): void {
    this.current.set(key, entry);
    this.changed = true;
  }
}
