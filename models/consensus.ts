// What consensus means, after Leslie Lamport: nothing is chosen at first, and one step may choose one value.
import { action, assume, exists, implies, relation, safety, scenario, type Sort } from "quorate";

export type Value = Sort<"Value">;

export const chosen = relation<[value: Value]>();

export const decide = action((v: Value) => {
  assume(!exists(chosen));
  chosen.add(v);
});

export const atMostOneChosen = safety((v: Value, w: Value) => implies(chosen(v) && chosen(w), v === w));

export const someValueIsChosen = scenario((v: Value) => chosen(v), { steps: 1 });
