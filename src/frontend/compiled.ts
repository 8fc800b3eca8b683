import type { Diagnostic } from "../logic/diagnostic.js";
import type { Model } from "../logic/model.js";

/** What a front end returns. */
export interface Compiled {
  readonly model: Model;
  readonly warnings: readonly Diagnostic[];
  /** The files whose declarations make up the model. */
  readonly merged: readonly string[];
  /** Every path that the result depends on: the hash of a file read, or where a path led ("" if nowhere). */
  readonly inputs: { readonly hashes: ReadonlyMap<string, string>; readonly probes: ReadonlyMap<string, string> };
}
