/** One state of a countermodel as a picture: a box for each element, with its facts inside. */
import type { JSX } from "preact";
import { type Change, entryName, isTable, valueText } from "../facts.js";
import type { Countermodel, Interpretation, ShownValue } from "../schema.js";
import { Graph } from "./graph.js";

interface Fact {
  readonly symbol: string;
  readonly keys: readonly ShownValue[];
  readonly value: ShownValue | undefined;
  readonly change?: "added" | "removed" | "changed";
}

export interface PictureProps {
  readonly countermodel: Countermodel;
  readonly state: Interpretation;
  readonly changes: readonly Change[];
  /** Whether to mark the elements at which the claim fails. */
  readonly violating: boolean;
  /** Show this state's symbols, and not only those that matter in the countermodel. */
  readonly whole?: boolean;
}

const MARKS = { added: "+ ", removed: "− ", changed: "↻ " };
const GROUP_NAME = /quorum|group|set|majority/i;

function symbolsIn({ countermodel, state, whole }: PictureProps): [string, Interpretation[string]][] {
  return Object.entries(whole ? state : { ...countermodel.constants, ...state }).filter(
    ([symbol]) => whole || countermodel.relevant.includes(symbol),
  );
}

function factsIn(props: PictureProps): Fact[] {
  const { changes } = props;
  const identity = ({ symbol, keys }: Pick<Fact, "symbol" | "keys">): string => JSON.stringify([symbol, keys]);
  const changed = new Set(changes.map(identity));
  const present = symbolsIn(props).flatMap(([symbol, value]): Fact[] =>
    isTable(value) ? value.entries.map((entry) => ({ symbol, ...entry })) : [{ symbol, keys: [], value }],
  );
  const kept = new Set(present.map(identity));
  return [
    ...present.map((fact): Fact =>
      changed.has(identity(fact))
        ? { ...fact, change: fact.value === true && fact.keys.length > 0 ? "added" : "changed" }
        : fact,
    ),
    ...changes
      .filter((change) => !kept.has(identity(change)))
      .map(({ symbol, keys, after }): Fact =>
        after === false
          ? { symbol, keys, value: true, change: "removed" }
          : { symbol, keys, value: after, change: "changed" },
      ),
  ];
}

function Tag({ fact: { symbol, keys, value, change }, inside }: { fact: Fact; inside?: string }): JSX.Element {
  const isOwnName = keys.length === 0 && value === inside;
  const name = entryName(
    symbol,
    keys.length === 1 && inside ? [] : keys.map((key, index) => (index === 0 && inside ? "·" : key)),
  );
  return (
    <li class={`tag ${change ?? ""}`}>
      {change && MARKS[change]}
      {isOwnName ? `= ${symbol}` : value === true && keys.length > 0 ? name : `${name} = ${valueText(value)}`}
    </li>
  );
}

export function Picture(props: PictureProps): JSX.Element {
  const { countermodel, violating } = props;
  const { sorts, ordered, variables, signatures } = countermodel;
  const sortOf = new Map(
    Object.entries(sorts).flatMap(([sort, elements]) => elements.map((element) => [element, sort])),
  );
  const sortAt = (value: ShownValue | undefined): string | undefined =>
    typeof value === "string" ? sortOf.get(value) : undefined;
  const facts = factsIn(props);

  // A fixed relation between elements and quorums is membership; a relation within one sort is a graph.
  const groupIn = ({ symbol, keys, value }: Fact): number =>
    keys.length === 2 && value === true && Object.hasOwn(countermodel.constants, symbol) && keys.every(sortAt)
      ? keys.findIndex(
          (key, index) => GROUP_NAME.test(sortAt(key) as string) && sortAt(keys[1 - index]) !== sortAt(key),
        )
      : -1;
  const memberships = facts.filter((fact) => groupIn(fact) >= 0);
  const arrows = facts.filter(
    ({ keys, value }) => keys.length === 2 && value === true && sortAt(keys[0]) && sortAt(keys[0]) === sortAt(keys[1]),
  );
  const sets = facts.filter(({ value }) => Array.isArray(value));
  const tags = facts.filter((fact) => ![memberships, arrows, sets].some((drawn) => drawn.includes(fact)));
  const homeOf = ({ keys, value }: Fact): ShownValue | undefined => [keys.length > 0 ? keys[0] : value].find(sortAt);
  const culprits = (element: string): string[] =>
    violating ? Object.keys(variables).filter((name) => variables[name] === element) : [];
  const members = (elements: readonly ShownValue[]): JSX.Element => (
    <ul class="members">
      {elements.map((member) => (
        <li key={valueText(member)}>{valueText(member)}</li>
      ))}
      {elements.length === 0 && <li class="muted">empty</li>}
    </ul>
  );
  const isGroup = (sort: string): boolean =>
    GROUP_NAME.test(sort) && memberships.some(({ symbol }) => signatures[symbol].keys.includes(sort));

  const box = (element: string, sort: string): JSX.Element => (
    <div class={`element${isGroup(sort) ? " group" : ""}${culprits(element).length > 0 ? " violating" : ""}`}>
      <strong>{element}</strong>
      {culprits(element).length > 0 && <span class="culprit"> ⚠ {culprits(element).join(", ")}</span>}
      {isGroup(sort) &&
        members(
          memberships
            .filter((fact) => fact.keys[groupIn(fact)] === element)
            .map((fact) => fact.keys[1 - groupIn(fact)]),
        )}
      <ul>
        {tags
          .filter((fact) => homeOf(fact) === element)
          .map((fact, index) => (
            <Tag key={index} fact={fact} inside={element} />
          ))}
      </ul>
    </div>
  );
  const tables = symbolsIn(props).flatMap(([symbol, value]) => (isTable(value) ? [{ symbol, ...value }] : []));
  const partial = tables.flatMap((table) => (table.partial ? [table.symbol] : []));
  const defaults = tables.flatMap(({ symbol, otherwise = false }) =>
    otherwise === false ? [] : [`${symbol}(…) = ${valueText(otherwise)}`],
  );
  const ends = [...new Set(arrows.flatMap(({ keys }) => keys as string[]))];
  return (
    <div class="picture">
      {Object.entries(sorts).map(([sort, elements]) => (
        <div key={sort} class="sort">
          <span class="muted">{sort}</span>
          <div class="elements">
            {elements.flatMap((element, index) => [
              index > 0 && ordered.includes(sort) && (
                <span class="link" aria-label="is less than">
                  &lt;
                </span>
              ),
              box(element, sort),
            ])}
          </div>
        </div>
      ))}
      <div class="elements">
        {sets.map(({ symbol, keys, value, change }) => (
          <div key={entryName(symbol, keys)} class="element group">
            <strong>
              {change && MARKS[change]}
              {entryName(symbol, keys)}
            </strong>
            {members(value as string[])}
          </div>
        ))}
        <ul>
          {tags
            .filter((fact) => homeOf(fact) === undefined)
            .map((fact, index) => (
              <Tag key={index} fact={fact} />
            ))}
        </ul>
      </div>
      {partial.length > 0 && <p class="muted">Partial, with other entries not shown: {partial.join(", ")}</p>}
      {defaults.length > 0 && <p class="muted">Elsewhere: {defaults.join(", ")}</p>}
      {arrows.length > 0 && (
        <Graph
          title="Relations between elements"
          nodes={ends.map((id) => ({
            id,
            label: culprits(id).length > 0 ? `⚠ ${id}` : id,
            style: culprits(id).length > 0 ? "failed" : "",
          }))}
          edges={arrows.map(({ symbol, keys: [from, to], change }) => ({
            from: from as string,
            to: to as string,
            label: (change ? MARKS[change] : "") + symbol,
            style: change,
          }))}
        />
      )}
    </div>
  );
}
