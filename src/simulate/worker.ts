/** A thread that searches in slices, and reports after each. */
import { parentPort, workerData } from "node:worker_threads";
import { Decoder, Encoder } from "../logic/codec.js";
import type { Assignment, News } from "./lanes.js";
import { Search } from "./search/search.js";

const [FIRST_SLICE, SLICE] = [100_000, 2_000_000];

const { problem, options } = new Decoder().decode(workerData as string) as Assignment;
const [search, encoder] = [new Search(problem, options), new Encoder()];
for (let isOver = false; !isOver;) {
  const before = search.work;
  const trace = search.advance(before === 0 ? FIRST_SLICE : SLICE);
  const { tally, isExhausted } = search;
  isOver = trace !== undefined || isExhausted;
  const news: News = { tally, isExhausted, trace, work: trace ? before : search.work };
  parentPort?.postMessage(encoder.encode(news));
}
