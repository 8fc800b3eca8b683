// A bulletin board with final agreement, by Lucca Hirschi, Lara Schmid and David Basin, after their TLA+ module BB_FA.
// Peers sign contents. A reader accepts one with enough signatures, and no two readers see different final contents.
import {
  action,
  after,
  assume,
  axiom,
  count,
  exists,
  type Finite,
  implies,
  mapping,
  type Nat,
  relation,
  safety,
  scenario,
  type Sort,
  stepProperty,
} from "quorate";
import { isPartialOrder } from "quorate/std";

export type Peer = Finite<"Peer">;
export type Reader = Sort<"Reader">;
export type Content = Sort<"Content">;

export declare function honest(p: Peer): boolean;
/** `b` extends `a`. */
export declare function extendsTo(a: Content, b: Content): boolean;
export declare function phase(b: Content): Nat;
export declare const initialContent: Content;
export declare const finalPhase: Nat;
export declare const threshold: Nat;

const n = count((_: Peer) => true);
const nh = count(honest);

export const extendsOk = axiom(() => isPartialOrder(extendsTo));
export const thresholdOk = axiom(() => nh > 2 * (n - threshold) && threshold <= n);
export const contentsOk = axiom((b: Content) => 1 <= phase(b) && phase(b) <= finalPhase && phase(initialContent) === 1);
export const phasesOk = axiom(() => finalPhase > 1);

export const view = mapping<[peer: Peer], Content>(() => initialContent);
export const signed = relation<[peer: Peer, content: Content]>();
export const readFinal = relation<[reader: Reader, content: Content]>();
export const readNonFinal = relation<[reader: Reader, content: Content]>();

export const isFinal = (b: Content) => phase(b) === finalPhase;
/** What a reader checks. */
export const readable = (b: Content) => count((p: Peer) => signed(p, b)) >= threshold;

export const updateHonest = action((p: Peer, b: Content) => {
  assume(honest(p) && extendsTo(view(p), b) && !isFinal(view(p)));
  view.set(p, b);
});

export const signHonest = action((p: Peer, b: Content) => {
  assume(honest(p) && extendsTo(b, view(p)) && phase(b) === phase(view(p)));
  assume(implies(isFinal(view(p)), b === view(p)));
  signed.add(p, b);
});

export const signDishonest = action((p: Peer, b: Content) => {
  assume(!honest(p));
  signed.add(p, b);
});

export const acceptNonFinal = action((r: Reader, b: Content) => {
  assume(readable(b));
  readNonFinal.add(r, b);
});

export const acceptFinal = action((r: Reader, b: Content) => {
  assume(readable(b) && isFinal(b));
  readFinal.add(r, b);
});

const wasReadFinal = (b: Content) => exists((r: Reader) => readFinal(r, b));
const wasReadNonFinal = (b: Content) => exists((r: Reader) => readNonFinal(r, b));

export const guPreservation = stepProperty((b: Content) =>
  implies(
    readable(b),
    after(() => readable(b)),
  ),
);

export const readerAgreement = safety((b: Content, final: Content) =>
  implies((wasReadFinal(b) || wasReadNonFinal(b)) && wasReadFinal(final), extendsTo(b, final)),
);

export const oneFinalContent = safety((a: Content, b: Content) => implies(wasReadFinal(a) && wasReadFinal(b), a === b));

export const finalExtendsAll = safety((b: Content, final: Content) =>
  implies(wasReadNonFinal(b) && wasReadFinal(final), extendsTo(b, final)),
);

export const finalContentIsRead = scenario(wasReadFinal, { steps: 3 });
