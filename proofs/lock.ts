import { implies, invariant } from "quorate";
import { type Client, free, granted, holds } from "../models/lock.js";

const owns = (c: Client) => granted(c) || holds(c);

export const oneOwner = invariant((a: Client, b: Client) => implies(owns(a) && owns(b), a === b));
export const freeMeansUnowned = invariant((c: Client) => implies(free, !owns(c)));
export const grantIsConsumed = invariant((c: Client) => !(granted(c) && holds(c)));
