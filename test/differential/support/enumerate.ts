export const range = (least, most) => Array.from({ length: most - least + 1 }, (_, index) => least + index);

export const tuples = (lists) =>
  lists.reduce((found, list) => found.flatMap((tuple) => list.map((item) => [...tuple, item])), [[]]);

/** Yields `run(pick)` for every way in which its calls of `pick(options)` can go, by running it again each time. */
export function* everyWay(run) {
  const path = [];
  do {
    let depth = 0;
    yield run((options) => options[(path[depth++] ??= { taken: 0, last: options.length - 1 }).taken]);
    while (path.length > 0 && path.at(-1).taken === path.at(-1).last) path.pop();
    if (path.length > 0) path.at(-1).taken++;
  } while (path.length > 0);
}
