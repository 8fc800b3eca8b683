/** Stronger forms of a candidate. The cheapest that rules a state out is often too weak to be inductive. */
import { product, upTo } from "../../logic/structure.js";
import {
  type Absence,
  type Fact,
  isAbsence,
  partsOf,
  type Pattern,
  patternOf,
  variablesOf,
  WITNESS,
} from "../candidates/pattern.js";
import type { Vocabulary } from "../candidates/vocabulary.js";

const MOST_VARIABLES = 10;
const MOST_FACTS_OF_WITNESS = 3;

/** With a new variable for some uses of an old one, which the state merely happened to have in both roles. */
export function withVariablesSplit(pattern: Pattern): Pattern[] {
  const { variables } = pattern;
  const parts = partsOf(pattern);
  if (variables.length >= MOST_VARIABLES) return [];
  return variables.flatMap((domain, variable) => {
    const renamed = ({ atom, args }: Fact): Fact => ({
      atom,
      args: args.map((arg) => (arg === variable ? variables.length : arg)),
    });
    const moved = (part: Fact | Absence): Fact | Absence =>
      isAbsence(part) ? { ...part, facts: part.facts.map(renamed) } : renamed(part);
    const users = parts.filter((part) => variablesOf(part).includes(variable)).slice(1, 5);
    const ofParts = upTo(2 ** users.length - 1).map((choice) =>
      parts.map((part) => (users.includes(part) && ((choice + 1) >> users.indexOf(part)) & 1 ? moved(part) : part)),
    );
    const ofColumns = pattern.facts.flatMap((fact) =>
      fact.args.flatMap((arg, column) =>
        arg === variable && fact.args.indexOf(arg) !== fact.args.lastIndexOf(arg)
          ? [parts.map((part) => (part === fact ? { ...fact, args: fact.args.with(column, variables.length) } : part))]
          : [],
      ),
    );
    return [...ofParts, ...ofColumns].map((all) => patternOf(all, [...variables, domain]));
  });
}

/** With one more fact about a witness. A fixed relation may bring a new variable, as in "in every quorum". */
export function withWitnessExtended(vocabulary: Vocabulary, pattern: Pattern): Pattern[] {
  const { variables } = pattern;
  const parts = partsOf(pattern);
  const extensions = pattern.absences
    .filter(({ facts }) => facts.length < MOST_FACTS_OF_WITNESS)
    .flatMap((absence) =>
      vocabulary.atoms.flatMap(({ id: atom, domains, inWitness, isFixed, anchors }) =>
        domains.flatMap((domain, column) => {
          if (domain !== absence.domain || inWitness > 3) return [];
          const fresh =
            isFixed && anchors && domains.length === 2 && variables.length < MOST_VARIABLES ? [variables.length] : [];
          const choices = domains.map((own, at) =>
            at === column
              ? [WITNESS]
              : [...variables.flatMap((other, variable) => (other === own ? [variable] : [])), ...fresh],
          );
          return product(choices)
            .filter((args) => !absence.facts.some((fact) => fact.atom === atom && fact.args.join() === args.join()))
            .map((args) => {
              const extended = { ...absence, facts: [...absence.facts, { atom, args }] };
              return patternOf(
                parts.map((part) => (part === absence ? extended : part)),
                [...variables, domains[1 - column]],
              );
            });
        }),
      ),
    );
  return extensions;
}

/** With one of the model's own conditions spelt out as an absence, which can then be extended. */
export function withConditionOpened({ atoms }: Vocabulary, pattern: Pattern): Pattern[] {
  return pattern.facts.flatMap((fact) => {
    const absence = atoms[fact.atom].implies;
    if (!absence) return [];
    const facts = absence.facts.map(({ atom, args }) => ({
      atom,
      args: args.map((arg) => (arg === WITNESS ? arg : fact.args[arg])),
    }));
    return [patternOf([...partsOf(pattern).filter((part) => part !== fact), { ...absence, facts }], pattern.variables)];
  });
}
