/** Reads the proofs that are given for a model's properties. */
import type { AttachedProof, Liveness, Property } from "../../logic/model.js";
import { partOf } from "../../logic/parts.js";
import type { LivenessProof } from "../../logic/proof.js";
import { progressOf } from "./builtins/liveness.js";
import { NO_VARIABLES, proofFrom, readProof } from "./builtins/proofs.js";
import { refuseAt } from "./compiler.js";
import { AlreadyReported } from "./errors.js";
import type { Globals } from "./globals.js";
import { is, type Value } from "./interpret/values.js";
import type { Formed } from "./top-level.js";

export class AttachedProofs {
  readonly ofProperties: AttachedProof[] = [];
  readonly ofLiveness = new Map<string, LivenessProof>();
  private readonly covered = new Set<string>();

  constructor(
    private readonly globals: Globals,
    private readonly properties: readonly Property[],
    private readonly liveness: readonly Liveness[],
  ) {}

  /** `item` is a `proof(…)`, or a lemma or step property with its proof as the second argument. */
  add(item: Formed): void {
    const { globals } = this;
    const { args } = globals.callOf(globals.machine({ place: "a declaration", reads: false }), item, 0, 1, 2);
    const subject = item.form === "proof" ? args[0] : globals.valueOfItem(item);
    const [part, steps] = args.length === 3 ? args.slice(1) : [undefined, args[1]];
    const name = is(subject, "property") ? subject.name : undefined;
    const [property, live] = [
      this.properties.find((one) => one.name === name),
      this.liveness.find((one) => one.name === name),
    ];
    const key = `${name} ${is(part, "action") ? `action ${part.action().name}` : part && "init"}`;
    if (this.covered.has(key)) refuseAt(item.call, "This obligation has a proof already.", "Join the two.");
    this.covered.add(key);
    if (property) this.ofProperties.push(this.propertyProof(item, property, part, steps));
    else if (live && !part) this.ofLiveness.set(live.name, this.livenessProof(item, live, steps));
    else if (globals.analysis.errors.all.length > 0) throw new AlreadyReported();
    else refuseAt(item.call, "A proof is of a safety, step or liveness property, an invariant or a lemma.");
  }

  private propertyProof(item: Formed, property: Property, part: Value | undefined, steps: Value): AttachedProof {
    const action = is(part, "action") ? part.action() : undefined;
    const machine = this.globals.machine({
      place: "a proof",
      reads: true,
      looksAhead: action !== undefined || property.kind === "step",
    });
    const proof = proofFrom(this.globals.callOf(machine, item), steps, property, action?.parameters);
    return {
      property: property.name,
      scope: action ? { kind: "action", action: action.name } : { kind: part ? "initiation" : "all" },
      proof,
    };
  }

  private livenessProof(item: Formed, { parameters }: Liveness, steps: Value): LivenessProof {
    const machine = this.globals.machine({ place: "a liveness proof, outside its conditions,", reads: false });
    for (const { name } of parameters) machine.names.take(partOf(name)?.whole ?? name);
    const proof = readProof(this.globals.callOf(machine, item), steps, NO_VARIABLES, parameters);
    return {
      steps: proof.steps,
      progress: is(proof.result, "nothing") ? undefined : progressOf(proof.result, item.call),
    };
  }
}
