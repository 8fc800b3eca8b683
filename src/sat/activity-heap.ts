const DECAY = 0.92;
const RESCALE_AT = 1e100;

/** Variables, with those first that were lately part of conflicts. */
export class ActivityHeap {
  private readonly heap: number[] = [];
  /** Of each variable in the heap, or -1. */
  private readonly places: number[] = [];
  private readonly activity: number[] = [];
  private increment = 1;

  /** New variables must come in order. */
  insert(variable: number): void {
    if (variable === this.places.length) {
      this.places.push(-1);
      this.activity.push(0.5);
    }
    if (this.places[variable] < 0) this.rise(variable, this.heap.push(variable) - 1);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  decay(): void {
    if ((this.increment /= DECAY) < RESCALE_AT) return;
    for (let variable = 0; variable < this.activity.length; variable++) this.activity[variable] /= RESCALE_AT;
    this.increment /= RESCALE_AT;
  }

  /** -1 if there is none. */
  takeBest(): number {
    const { heap, places, activity } = this;
    if (heap.length === 0) return -1;
    const best = heap[0];
    const last = heap.pop() as number;
    places[best] = -1;
    if (heap.length === 0) return best;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      places[(heap[at] = heap[child])] = at;
      at = child;
    }
    places[(heap[at] = last)] = at;
    return best;
  }

  private rise(variable: number, from: number): void {
    const { heap, places, activity } = this;
    let at = from;
    for (; at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]; at = (at - 1) >> 1)
      places[(heap[at] = heap[(at - 1) >> 1])] = at;
    places[(heap[at] = variable)] = at;
  }
}
