import { refuse } from "../logic/diagnostic.js";
import type { ModelReport, Report } from "./schema.js";
import { concludeModel, concludeReport, withoutRepeats } from "./status.js";

export interface Part {
  readonly file: string;
  readonly report: Report;
}

type Shard = NonNullable<Report["shard"]>;

function refuseUnlessComplete(parts: readonly Part[]): Shard {
  const at = ({ file }: Part): { file: string; line: number; column: number } => ({ file, line: 1, column: 1 });
  const shardOf = (part: Part): Shard =>
    part.report.shard ??
    refuse(
      `This is not the report of a shard${part.report.errors.length > 0 ? `: its run ended with "${part.report.errors[0].message}"` : ""}.`,
      at(part),
    );
  const first = shardOf(parts[0]);
  const outline = ({ report }: Part): string =>
    JSON.stringify([
      report.filtered,
      report.models.map(({ name, properties, supports }) => [
        name,
        [...properties, ...supports].map((one) => [one.name, one.obligations, one.restsOn]),
      ]),
    ]);
  const seen = new Map<number, string>();
  for (const part of parts) {
    const { index, count, sources, total } = shardOf(part);
    if (count !== first.count || index > count)
      refuse(`This is shard ${index} of ${count}, and ${parts[0].file} is one of ${first.count}.`, at(part));
    if (sources !== first.sources || total !== first.total || outline(part) !== outline(parts[0])) {
      refuse(
        `This shard was made from other sources or options than ${parts[0].file}.`,
        at(part),
        "Run every shard on one commit, with one release and the same targets.",
      );
    }
    if (seen.has(index)) refuse(`Shard ${index} of ${count} is here and in ${seen.get(index)}.`, at(part));
    seen.set(index, part.file);
  }
  for (let index = 1; index <= first.count; index++)
    if (!seen.has(index)) refuse(`Shard ${index} of ${first.count} is missing.`);
  return first;
}

function mergedModel(pieces: readonly ModelReport[], whole: boolean): ModelReport {
  const texts = new Map<string, number>();
  const obligations = pieces.flatMap((piece) => {
    const moved = (position: number): number => {
      const text = piece.texts?.[position] ?? "";
      if (!texts.has(text)) texts.set(text, texts.size);
      return texts.get(text) as number;
    };
    return piece.obligations.map(({ detail, ...rest }) => ({
      ...rest,
      detail: detail && {
        hypotheses: detail.hypotheses.map(moved),
        goal: moved(detail.goal),
        smtlib: detail.smtlib.map(moved),
      },
    }));
  });
  const ordered = obligations
    .sort((a, b) => (a.position ?? 0) - (b.position ?? 0))
    .map((obligation) => ({ ...obligation, position: undefined }));
  const milliseconds = Math.max(...pieces.map((piece) => piece.milliseconds));
  return concludeModel(
    { ...pieces[0], milliseconds, obligations: ordered, texts: texts.size > 0 ? [...texts.keys()] : undefined },
    whole,
  );
}

/** The report of the whole run. Statuses are worked out again from the obligations, and not taken from the parts. */
export function merged(parts: readonly Part[]): Report {
  const reports = parts.map(({ report }) => report);
  if (reports.length === 1 && !reports[0].shard)
    return concludeReport({
      ...reports[0],
      models: reports[0].models.map((model) => concludeModel(model, !reports[0].filtered)),
    });
  const { total } = refuseUnlessComplete(parts);
  const [{ filtered }] = reports;
  const models = reports[0].models.map((_, index) =>
    mergedModel(
      reports.map((report) => report.models[index]),
      !filtered,
    ),
  );
  const [found, distinct] = [
    models.flatMap(({ obligations }) => obligations).length,
    models.reduce((sum, { obligations }) => sum + new Set(obligations.map(({ id }) => id)).size, 0),
  ];
  if (found !== total || distinct !== total)
    refuse(`The shards should hold ${total} different obligations, and hold ${found}, of which ${distinct} differ.`);
  const all = (field: "errors" | "warnings" | "rejections"): Report["errors"] =>
    withoutRepeats(reports.flatMap((report) => report[field] ?? []));
  const rejections = all("rejections");
  return concludeReport({
    version: 1,
    errors: all("errors"),
    warnings: all("warnings"),
    rejections: rejections.length > 0 ? rejections : undefined,
    models,
    unread: reports[0].unread,
    filtered,
  });
}
