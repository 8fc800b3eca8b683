/** A candidate invariant is a pattern that no state should match. Patterns are plain data, over a `Vocabulary`. */

/** In place of a variable: the element that an absence is about. */
export const WITNESS = -1;
/** In place of a threshold: one element is enough. */
export const SOME = -1;

export interface Fact {
  readonly atom: number;
  readonly args: readonly number[];
}

/** No element has all these facts, or too few for a threshold. In the invariant it is an `exists`, or a count. */
export interface Absence {
  readonly domain: number;
  readonly threshold: number;
  readonly facts: readonly Fact[];
}

export interface Pattern {
  /** The domain of each variable. */
  readonly variables: readonly number[];
  readonly facts: readonly Fact[];
  readonly absences: readonly Absence[];
}

export const isAbsence = (part: Fact | Absence): part is Absence => "facts" in part;

export function variablesOf(part: Fact | Absence): number[] {
  const all = isAbsence(part) ? part.facts.flatMap(({ args }) => args) : part.args;
  return [...new Set(all)].filter((variable) => variable !== WITNESS);
}

export const partsOf = ({ facts, absences }: Pattern): (Fact | Absence)[] => [...facts, ...absences];

export const allFacts = ({ facts, absences }: Pattern): Fact[] => [...facts, ...absences.flatMap((one) => one.facts)];

/** The variables that the parts use are numbered anew, in order of their first use. */
export function patternOf(parts: readonly (Fact | Absence)[], domains: readonly number[]): Pattern {
  const used: number[] = [];
  const renumbered = ({ atom, args }: Fact): Fact => ({
    atom,
    args: args.map((arg) => (arg === WITNESS ? arg : used.includes(arg) ? used.indexOf(arg) : used.push(arg) - 1)),
  });
  const facts = parts.flatMap((part) => (isAbsence(part) ? [] : [renumbered(part)]));
  const absences = parts.filter(isAbsence).map((absence) => ({ ...absence, facts: absence.facts.map(renumbered) }));
  return { variables: used.map((variable) => domains[variable]), facts, absences };
}

const mix = (a: number, b: number): number => Math.imul((a ^ (a >>> 15)) + b + 0x3c6ef372, 0x9e3779b1) >> 1;

/** Nearly always the same for patterns that differ only in the order of parts and the names of variables. */
export function keyOf(pattern: Pattern, isSymmetric: (atom: number) => boolean): string {
  const groups = [{ domain: -1, threshold: 0, facts: pattern.facts }, ...pattern.absences];
  let colours = pattern.variables.map((domain) => mix(domain, 1));
  let total = 0;
  for (let round = 0; round < 3; round++) {
    const next = colours.map((colour) => mix(colour, 2));
    total = 0;
    for (const { domain, threshold, facts } of groups) {
      const placeOf = (atom: number, at: number): number => (isSymmetric(atom) ? 0 : at);
      const hashes = facts.map(({ atom, args }) =>
        mix(
          args.reduce((sum, arg, at) => (sum + mix(colours[arg] ?? 0, placeOf(atom, at))) | 0, 0),
          atom,
        ),
      );
      const group = mix(
        hashes.reduce((sum, hash) => (sum + hash) | 0, 0),
        mix(domain, threshold),
      );
      total = (total + group) | 0;
      facts.forEach(({ atom, args }, index) =>
        args.forEach((arg, at) => {
          if (arg !== WITNESS) next[arg] = (next[arg] + mix(mix(hashes[index], placeOf(atom, at)), group)) | 0;
        }),
      );
    }
    colours = next;
  }
  return `${total} ${colours.reduce((sum, colour) => (sum + mix(colour, 3)) | 0, 0)}`;
}
