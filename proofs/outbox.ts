import { equals, implies, invariant, type Nat } from "quorate";
import { acks, charged, orders, outbox, type Payment, seen, total, wire } from "../models/outbox.js";

/** How many payments have left the outbox. */
const done = (): number => orders.length - outbox.length;

export const numbered = invariant(() => orders.every(({ id }, index) => id === index));
export const outboxIsTheRest = invariant(() => done() >= 0 && equals(outbox, orders.slice(done())));

export const wireIsHonest = invariant((payment: Payment) =>
  implies(wire(payment), payment.id <= done() && equals(payment, orders[payment.id])),
);
export const ackMeansSeen = invariant((id: Nat) => implies(acks.has(id), seen.has(id)));
export const seenIsPrefix = invariant(
  (id: Nat) => implies(id < done(), seen.has(id)) && implies(seen.has(id), id <= done() && id < orders.length),
);

export const books = invariant(() => charged === total(orders.slice(0, seen.has(done()) ? done() + 1 : done())));
