import type { Report } from "./report/schema.js";
import type { VerifyOptions } from "./run/options.js";

export * from "./language/index.js";
export type { Countermodel, ModelReport, ObligationReport, Report } from "./report/schema.js";
export type { InferenceProgress, VerifyOptions } from "./run/options.js";

/**
 * Checks models, each named by a file, a folder or a name, and returns what `verify --json` prints. With no target it
 * checks every model of the project. Bad input gives a report whose status is `error`.
 */
export async function verify(targets: string | readonly string[] = [], options: VerifyOptions = {}): Promise<Report> {
  const { verifyOnce } = await import("./run/once.js");
  return JSON.parse(JSON.stringify(await verifyOnce([targets].flat(), options))) as Report;
}
