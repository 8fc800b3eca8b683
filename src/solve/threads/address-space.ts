import { readFileSync } from "node:fs";

/** V8 reserves up to 10 GiB around Z3's memory, and more for the thread's own code and stack. */
const BYTES_FOR_A_THREAD = 11 * 2 ** 30;
const BYTES_FOR_THE_REST = 2 * 2 ** 30;

/** How many solver threads `ulimit -v` has room for. Trying is not safe: V8 ends the process if a thread's own share is refused. */
export function threadsThatFit(): number {
  try {
    const [, bytes] = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8")) ?? [];
    return bytes ? Math.max(1, Math.floor((Number(bytes) - BYTES_FOR_THE_REST) / BYTES_FOR_A_THREAD)) : Infinity;
  } catch {
    return Infinity;
  }
}
