import { closest, distance } from "fastest-levenshtein";

/** A hint for a name that is not among `known`. */
export function suggestName(typed: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const nearest = closest(typed, known);
  const isNear = distance(typed.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, typed.length / 3);
  return isNear
    ? `Did you mean ${nearest}?`
    : `There are: ${known.slice(0, 20).join(", ")}${known.length > 20 ? ", …" : "."}`;
}
