import { type Batch, LANES, type Tables } from "../matching/batch.js";
import type { Join } from "../matching/join.js";
import type { State } from "../finite/space.js";

const [MOST_BATCHES, MOST_WORDS] = [400, 40_000_000];

export function inBatches(tables: Tables, states: readonly State[]): Batch[] {
  const batches: Batch[] = [];
  for (let from = 0; from < states.length; from += LANES)
    batches.push(tables.batchOf(states.slice(from, from + LANES)));
  return batches;
}

/** The reachable states that are kept. Those that have lately refuted something are tried first, and dropped last. */
export class Samples {
  readonly batches: Batch[] = [];
  private readonly room: number;

  constructor(tables: Tables) {
    this.room = Math.min(MOST_BATCHES, Math.floor(MOST_WORDS / tables.wordsPerBatch));
  }

  add(batch: Batch): void {
    if (this.batches.length >= this.room) this.batches.pop();
    this.batches.splice(this.batches.length >> 2, 0, batch);
  }

  /** A batch in which the pattern matches. */
  refuting(join: Join): Batch | undefined {
    const { batches } = this;
    const at = batches.findIndex((batch) => join.first(batch) !== 0);
    if (at < 0) return undefined;
    const [batch] = batches.splice(at, 1);
    batches.splice(at >> 2, 0, batch);
    return batch;
  }
}
