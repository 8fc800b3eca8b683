/** Explicit search for a run that meets a liveness claim's assumptions and misses its goal. */

function reachableFrom(starts, successors) {
  const found = new Set(starts);
  for (const node of found) for (const next of successors(node)) found.add(next);
  return found;
}

/** Describes a state that such a run returns to forever, if there is one. */
export function fairLasso(execution, graph, { from, to, fair, never, eventually }) {
  const holds = (condition, position) => execution.at(graph[position].state, condition);
  // Stuttering is always allowed, and never counts as a fair step.
  const moves = graph.map(({ steps }, position) =>
    steps.filter((step) => step.next !== position && !never.some(({ includes }) => includes(step))),
  );

  // A node is a state, with which of the conditions that are assumed to come true have done so.
  const nodes = new Map();
  const nodeAt = (position, before) => {
    const met = eventually.map((condition, index) => before[index] || holds(condition, position));
    const key = `${position} ${met}`;
    if (!nodes.has(key)) nodes.set(key, { position, met, waiting: !holds(to, position) });
    return nodes.get(key);
  };
  const edges = (node) =>
    (node.edges ??= moves[node.position].map((step) => ({ step, target: nodeAt(step.next, node.met) })));
  const successors = (node) => edges(node).map(({ target }) => target);
  const whileWaiting = (node) => successors(node).filter(({ waiting }) => waiting);

  const initial = nodeAt(0, []);
  const starts = from
    ? [...reachableFrom([initial], successors)].filter(({ position }) => holds(from, position))
    : [initial];
  const stuck = [
    ...reachableFrom(
      starts.filter(({ waiting }) => waiting),
      whileWaiting,
    ),
  ];
  const ahead = new Map(stuck.map((node) => [node, reachableFrom([node], whileWaiting)]));

  // Under weak fairness, if any loop within a component is fair then so is the one through all of it.
  const loop = stuck.find((node) => {
    const component = [...ahead.get(node)].filter((other) => ahead.get(other).has(node));
    const isFairTo = ({ includes }) =>
      component.some((member) => {
        const possible = edges(member).filter(({ step }) => includes(step));
        return possible.length === 0 || possible.some(({ target }) => component.includes(target));
      });
    return node.met.every(Boolean) && fair.every(isFairTo);
  });
  return loop && JSON.stringify(graph[loop.position].state);
}
