// The transactional outbox, a pattern that Chris Richardson describes in "Microservices Patterns" (2018). A relay sends the
// oldest payment until it is acknowledged, and the provider drops those that it has seen.
import { action, assume, implies, type Nat, relation, safety, scenario } from "quorate";

export interface Payment {
  readonly id: Nat;
  readonly amount: Nat;
}

export const orders: Payment[] = [];
export const outbox: Payment[] = [];
/** It loses, repeats and reorders. */
export const wire = relation<[Payment]>();
export const acks = new Set<Nat>();
export const seen = new Set<Nat>();
export let charged = 0;

/** One transaction writes both tables. */
export const placeOrder = action((amount: Nat) => {
  const payment = { id: orders.length, amount };
  orders.push(payment);
  outbox.push(payment);
});

export const relay = action(() => {
  const [head] = outbox;
  if (head) wire.add(head);
});

export const lose = action((payment: Payment) => {
  wire.delete(payment);
  acks.delete(payment.id);
});

export const charge = action((payment: Payment) => {
  assume(wire(payment));
  if (!seen.has(payment.id)) {
    seen.add(payment.id);
    charged += payment.amount;
  }
  acks.add(payment.id);
});

export const onAck = action(() => {
  const [head] = outbox;
  if (head && acks.has(head.id)) outbox.shift();
});

export const total = (payments: readonly Payment[]): number => payments.reduce((sum, { amount }) => sum + amount, 0);

export const neverOvercharged = safety(() => charged <= total(orders));
export const settled = safety(() => implies(outbox.length === 0, charged === total(orders)));

export const canSettle = scenario(() => outbox.length === 0 && charged > 0, { steps: 4 });
