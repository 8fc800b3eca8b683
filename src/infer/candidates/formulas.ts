/** Patterns as terms. */
import * as build from "../../logic/build.js";
import { substitute } from "../../logic/rewrite.js";
import type { Term } from "../../logic/term.js";
import type { Exclusion } from "../task.js";
import { COUNT } from "./conditions.js";
import { type Absence, type Fact, isAbsence, partsOf, type Pattern, SOME, WITNESS } from "./pattern.js";
import type { Vocabulary } from "./vocabulary.js";

export function variablesFor(vocabulary: Vocabulary, { variables }: Pattern): Term[] {
  return variables.map((domain, at) => build.generatedVariable(`variable ${at}`, vocabulary.sortOf(domain)));
}

export function formulaOf(vocabulary: Vocabulary, part: Fact | Absence, variables: readonly Term[]): Term {
  const ofFact = ({ atom, args }: Fact, witness?: Term): Term => {
    const { formula, parameters } = vocabulary.atoms[atom];
    return substitute(
      formula,
      parameters,
      args.map((arg) => (arg === WITNESS ? (witness as Term) : variables[arg])),
    );
  };
  if (!isAbsence(part)) return ofFact(part);
  const witness = build.generatedVariable("witness", vocabulary.sortOf(part.domain));
  const body = build.and(part.facts.map((fact) => ofFact(fact, witness)));
  if (part.threshold === SOME) return build.not(build.exists([witness], body));
  return build.not(substitute(vocabulary.thresholds[part.threshold].formula, [COUNT], [build.count(witness, body)]));
}

export function exclusionOf(vocabulary: Vocabulary, pattern: Pattern): Exclusion {
  const variables = variablesFor(vocabulary, pattern);
  return { variables, parts: partsOf(pattern).map((part) => formulaOf(vocabulary, part, variables)) };
}

export function closureOf({ variables, parts }: Exclusion): Term {
  return build.forall(variables, build.not(build.and(parts)));
}
