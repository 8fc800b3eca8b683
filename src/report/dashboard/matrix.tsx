import type { JSX, TargetedKeyboardEvent } from "preact";
import { useMemo } from "preact/hooks";
import type { ObligationReport } from "../schema.js";
import { groupBy } from "../status.js";
import { duration } from "../wording.js";
import { Badge, matches, type ModelProps, Paged, SIGNS, statusOf, worstOf } from "./common.js";
import { linkTo, type Route } from "./route.js";

const MOST_CELLS = 2_500;
const ARROWS: Record<string, [rows: number, columns: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** The column of an obligation in the matrix, if it has one. Actions have no space in their names. */
export function columnOf({ id, kind, action, property }: ObligationReport): string | undefined {
  if (property === undefined) return undefined;
  if (kind === "bounded") return `depth ${id.split("/")[1]}`;
  return kind === "initiation"
    ? " initiation"
    : kind === "safety"
      ? " safety"
      : kind === "consecution"
        ? action
        : undefined;
}

/** The matrix is one stop for Tab, and arrow keys move inside it. */
function moveFocus(event: TargetedKeyboardEvent<HTMLTableElement>): void {
  const [step, cell] = [ARROWS[event.key], (event.target as Element).closest("td")];
  if (!step || !cell) return;
  event.preventDefault();
  const { rows } = event.currentTarget;
  let [row, column] = [(cell.parentElement as HTMLTableRowElement).rowIndex, cell.cellIndex];
  for (let next; (next = rows[(row += step[0])]?.cells[(column += step[1])]);) {
    const link = next.querySelector("a");
    if (link) return link.focus();
  }
}

function Cell({
  obligations,
  route,
  isEntry,
}: {
  obligations?: ObligationReport[];
  route: Route;
  isEntry: boolean;
}): JSX.Element {
  if (!obligations) return <td />;
  const worst = worstOf(obligations);
  const status = statusOf(worst);
  const label = `${worst.id}: ${status}, ${duration(obligations.reduce((total, { milliseconds }) => total + milliseconds, 0))}`;
  const dimmed = obligations.some((obligation) => matches(obligation, route)) ? "" : " dimmed";
  return (
    <td>
      <a
        class={`cell ${status}${dimmed}`}
        href={linkTo({ ...route, obligation: worst.id })}
        title={label}
        aria-label={label}
        tabIndex={isEntry ? 0 : -1}
      >
        {SIGNS[status]}
        {obligations.length > 1 && <sub>{obligations.length}</sub>}
      </a>
    </td>
  );
}

export function Matrix({ model, route }: ModelProps): JSX.Element {
  const { columns, rows } = useMemo(() => {
    const placed = model.obligations.filter((obligation) => columnOf(obligation) !== undefined);
    const rank = (column: string): number => (column === " initiation" ? 0 : column === " safety" ? 2 : 1);
    return {
      columns: [...new Set(placed.map((obligation) => columnOf(obligation) as string))].sort(
        (a, b) => rank(a) - rank(b),
      ),
      rows: [...groupBy(placed, ({ property }) => property as string)].map(([name, all]) => ({
        name,
        all,
        cells: groupBy(all, (one) => columnOf(one) as string),
      })),
    };
  }, [model]);
  const statuses = new Map(model.properties.map(({ name, status }) => [name, status]));
  const shownRows = rows.filter(({ all }) => all.some((obligation) => matches(obligation, route)));
  return (
    <Paged items={shownRows} size={Math.ceil(MOST_CELLS / (columns.length + 1))}>
      {(shown) => (
        <div class="scroll">
          <table class="matrix" onKeyDown={moveFocus}>
            <caption class="muted">Each property against each action. Arrow keys move between cells.</caption>
            <thead>
              <tr>
                <td />
                {columns.map((column) => (
                  <th key={column} scope="col" class={column.startsWith(" ") ? "edge" : ""}>
                    <span>{column.trim()}</span>
                  </th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {shown.map(({ name, all, cells }, index) => (
                <tr key={name}>
                  <th scope="row">{name}</th>
                  {columns.map((column) => (
                    <Cell
                      key={column}
                      obligations={cells.get(column)}
                      route={route}
                      isEntry={index === 0 && column === columnOf(all[0])}
                    />
                  ))}
                  <td class="outcome">
                    {statuses.has(name) && !all.some(({ pending }) => pending) && (
                      <Badge status={statuses.get(name) as string} />
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Paged>
  );
}
