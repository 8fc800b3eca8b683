// A server that hands one lock to any number of clients, after the lock service in Verdi by James Wilcox and others.
import { action, assume, implies, relation, safety, scenario, type Sort } from "quorate";

export type Client = Sort<"Client">;

export let free = true;
export const granted = relation<[to: Client]>();
export const holds = relation<[client: Client]>();

export const grant = action((c: Client) => {
  assume(free);
  free = false;
  granted.add(c);
});

export const enter = action((c: Client) => {
  assume(granted(c));
  granted.delete(c);
  holds.add(c);
});

export const release = action((c: Client) => {
  assume(holds(c));
  holds.delete(c);
  free = true;
});

export const mutex = safety((a: Client, b: Client) => implies(holds(a) && holds(b), a === b));

export const someoneEnters = scenario((c: Client) => holds(c), { steps: 2 });
