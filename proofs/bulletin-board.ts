import { exists, implies, invariant, lemma } from "quorate";
import {
  type Content,
  extendsTo,
  honest,
  isFinal,
  type Peer,
  readable,
  type Reader,
  readFinal,
  readNonFinal,
  signed,
  view,
} from "../models/bulletin-board.js";

export const existsHonestPeer = lemma(() => exists(honest));

/** By counting: the signers of two readable contents overlap in more peers than are dishonest. */
export const honestIntersection = lemma((a: Content, b: Content) =>
  implies(
    readable(a) && readable(b),
    exists((p: Peer) => honest(p) && signed(p, a) && signed(p, b)),
  ),
);

const knows = (p: Peer, b: Content) => signed(p, b) || b === view(p);

/** An honest peer's view extends all that it signed, and is the only final content that it signed. */
export const peersLocalFC = invariant((p: Peer, b: Content) =>
  implies(honest(p) && signed(p, b), extendsTo(b, view(p)) && implies(isFinal(b), b === view(p))),
);

/** So each honest peer has final agreement with itself. */
export const peersLocalFA = invariant(
  (p: Peer, b: Content, final: Content) =>
    implies(
      honest(p) && knows(p, b) && knows(p, final) && isFinal(final),
      extendsTo(b, final) && implies(isFinal(b), b === final),
    ),
  { layer: 1 },
);

/** What was read stays readable, so an honest peer signed any two contents that were read. */
export const readersLocalGu = invariant(
  (r: Reader, b: Content) =>
    implies(readNonFinal(r, b), readable(b)) && implies(readFinal(r, b), readable(b) && isFinal(b)),
);
