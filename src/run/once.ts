import { InputError } from "../logic/diagnostic.js";
import type { Report } from "../report/schema.js";
import type { VerifyOptions } from "./options.js";
import { errorReport, Verifier } from "./verifier.js";

export async function verifyOnce(targets: readonly string[], options: VerifyOptions): Promise<Report> {
  let verifier: Verifier | undefined;
  try {
    verifier = new Verifier(options);
    return await verifier.verify(targets);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return errorReport(error.diagnostics.map(({ message, hint }) => ({ message, hint, location: null })));
  } finally {
    verifier?.close();
  }
}
