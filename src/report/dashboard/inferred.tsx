import type { JSX } from "preact";
import type { InferenceReport, ModelReport } from "../schema.js";
import { inferenceText } from "../wording.js";

export function Inferred({
  inference,
  status,
}: Pick<ModelReport, "status"> & { readonly inference: InferenceReport }): JSX.Element {
  const { before, after } = inferenceText(inference, status);
  return (
    <section aria-label="Inferred invariants">
      <p>{before}</p>
      {inference.invariants.length > 0 && (
        <pre class="wrap">{inference.invariants.map(({ code }) => code).join("\n\n")}</pre>
      )}
      <p class="muted">{after.join(" ")}</p>
    </section>
  );
}
