import type { JSX } from "preact";
import type { InferenceReport } from "../schema.js";
import { inferenceText } from "../wording.js";

export function Inferred({ inference }: { readonly inference: InferenceReport }): JSX.Element {
  const { before, after } = inferenceText(inference);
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
