// `quorate/std` is written in the modelling language, and nothing in it is trusted: a model that uses one of its proofs
// gets that proof's steps as obligations of its own.
export * from "./orders.js";
export * from "./quorums.js";
export * from "./sets.js";
