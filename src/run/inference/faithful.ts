/** A draft of the source is used only if it is the model plus what was found. A link or a clash of names can make it another. */
import { refuse } from "../../logic/diagnostic.js";
import type { Model } from "../../logic/model.js";
import type { Term } from "../../logic/term.js";
import { closure } from "../../obligations/system.js";
import { claimsOf, sideConditionsOf } from "../../report/claims.js";
import type { Prover } from "../../solve/prover.js";
import type { Addition } from "./subject.js";

const EFFORT = { seconds: 5, rounds: 1 };

export async function refuseUnfaithful(
  draft: Model,
  model: Model,
  additions: readonly Addition[],
  prover: Prover,
): Promise<void> {
  const claims = (of: Model): string[] =>
    claimsOf(of).map(({ kind, name, fingerprint }) => `${kind} ${name} ${fingerprint}`);
  const [kept, added] = [new Set(claims(draft)), additions.filter(({ isPromotion }) => !isPromotion)];
  const checks = new Set(sideConditionsOf(draft).map(({ fingerprint }) => fingerprint));
  const isSame =
    sideConditionsOf(model).every(({ fingerprint }) => checks.has(fingerprint)) &&
    claims(model).every((claim) => kept.has(claim)) &&
    claims(draft).length === claims(model).length + added.length &&
    draft.proofs.length === model.proofs.length &&
    draft.name === model.name;
  if (!isSame) refuse("With them, the files would not be the model that was searched.");
  const mayFollow = async (formula: Term, goal: Term): Promise<boolean> =>
    (await prover.decide({ hypotheses: [{ formula }], goal }, () => EFFORT)).verdict.answer !== "invalid";
  await Promise.all(
    added.map(async (addition) => {
      const read = draft.properties.find(({ name }) => name === addition.name);
      const [found, meant] = [closure(addition), read && closure(read)];
      if (!meant || (meant !== found && !((await mayFollow(found, meant)) && (await mayFollow(meant, found)))))
        refuse(`A name in ${addition.name} means something else there.`);
    }),
  );
}
