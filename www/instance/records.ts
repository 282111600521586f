// Adding, renaming and removing records, with every reference kept right. The instance is never changed in place.
import type { Discount, Edge, InstanceFile, NetworkNode, PerTask, Provider, Table, Task } from "#pkg/antlane";
import { refusal } from "../lib/problems";
import { both } from "../lib/words/language";
import { covering, isPerTask, mapFigures, rekeyed, typicalFigure } from "./figures";
import { figureFor, indexById, type Point } from "./read";

export interface Records {
  nodes: NetworkNode;
  edges: Edge;
  tasks: Task;
  providers: Provider;
}

export type AnyRecord = Records[Table];

export const USUAL_DISCOUNT: Discount = { rate: 0.3, floor: 0.5 };
const FIRST_FIGURE = 10;

export function recordsOf<Name extends Table>(doc: InstanceFile, table: Name): readonly Records[Name][] {
  return (doc[table] ?? []) as Records[Name][];
}

/** The record with `change`, less any key that is now undefined. */
export function patched<Item extends object>(record: Item, change: Partial<Item>): Item {
  return Object.fromEntries(
    Object.entries({ ...record, ...change }).filter(([, value]) => value !== undefined),
  ) as Item;
}

/** A, B, … Z, AA, AB, … */
function letters(place: number): string {
  return (place >= 26 ? letters(Math.floor(place / 26) - 1) : "") + String.fromCharCode(65 + (place % 26));
}

const NAMINGS: Record<Table, (place: number) => string> = {
  nodes: letters,
  edges: (place) => `e${place + 1}`,
  tasks: (place) => `T${place + 1}`,
  providers: (place) => `P${place + 1}`,
};

/** Gives ids that the table does not have yet. */
export function namer(doc: InstanceFile, table: Table): () => string {
  const records = recordsOf(doc, table);
  const numbered = table === "nodes" && /^\d+$/.test(records.at(-1)?.id ?? "");
  const name = numbered ? (place: number) => String(place + 1) : NAMINGS[table];
  let place = records.length;
  return () => {
    while (indexById(records).has(name(place))) place++;
    return name(place++);
  };
}

function withFigures(doc: InstanceFile, change: (value: PerTask | undefined) => PerTask | undefined): InstanceFile {
  const update = <Item extends { cost?: PerTask; time?: PerTask }>(record: Item, none?: null): Item =>
    isPerTask(record.cost) || isPerTask(record.time)
      ? patched(record, {
          cost: change(record.cost) ?? (record.cost === undefined ? undefined : none),
          time: change(record.time),
        } as Partial<Item>)
      : record;
  return {
    ...doc,
    nodes: doc.nodes.map((node) => update(node)),
    edges: doc.edges.map((edge) => update(edge, edge.tariff ? undefined : null)),
  };
}

/** Gives every task a cost and a time on the edge or node: only an edge's cost may be missing. */
export function completed<Item extends Edge | NetworkNode>(record: Item, tasks: readonly Task[]): Item {
  if (!isPerTask(record.cost) && !isPerTask(record.time)) return record;
  const cost = covering(record.cost, tasks, "from" in record && !record.tariff ? null : 0);
  const time = mapFigures(
    covering(record.time, tasks, 0),
    (figure, task) => figure ?? (figureFor(cost, task) === null ? null : 0),
  );
  return patched(record, { cost, time } as Partial<Item>);
}

/** A new task costs on each edge and node what another does. */
export function coverTasks(doc: InstanceFile): InstanceFile {
  return withFigures(doc, (value) => covering(value, doc.tasks, typicalFigure(value) ?? null));
}

/** Points whatever named a record by its old id at the new one. */
export function followRenames(doc: InstanceFile, table: Table, renames: ReadonlyMap<string, string>): InstanceFile {
  if (renames.size === 0 || table === "edges") return doc;
  const renamed = (id: string) => renames.get(id) ?? id;
  if (table === "tasks") return withFigures(doc, (value) => rekeyed(value, renamed));
  if (table === "providers") {
    const follow = (edge: Edge) =>
      edge.provider !== undefined && renames.has(edge.provider) ? { ...edge, provider: renamed(edge.provider) } : edge;
    return { ...doc, edges: doc.edges.map(follow) };
  }
  const follow = <Item extends Edge | Task>(record: Item): Item =>
    renames.has(record.from) || renames.has(record.to)
      ? { ...record, from: renamed(record.from), to: renamed(record.to) }
      : record;
  return { ...doc, edges: doc.edges.map(follow), tasks: doc.tasks.map(follow) };
}

/** A node takes its edges with it and leaves its tasks without that end. A provider leaves its edges unnamed. */
export function remove(doc: InstanceFile, table: Table, ids: ReadonlySet<string>): InstanceFile {
  if (ids.size === 0) return doc;
  const rest = { ...doc, [table]: recordsOf(doc, table).filter(({ id }) => !ids.has(id)) };
  if (table === "tasks")
    return withFigures(rest, (value) => rekeyed(value, (task) => (ids.has(task) ? undefined : task)));
  if (table === "providers")
    return {
      ...rest,
      edges: doc.edges.map((edge) => (ids.has(edge.provider ?? "") ? patched(edge, { provider: undefined }) : edge)),
    };
  if (table === "edges") return rest;
  const kept = (end: string) => (ids.has(end) ? "" : end);
  return {
    ...rest,
    edges: doc.edges.filter(({ from, to }) => !ids.has(from) && !ids.has(to)),
    tasks: doc.tasks.map((task) => ({ ...task, from: kept(task.from), to: kept(task.to) })),
  };
}

/** Every provider, whether or not it has terms of its own: those that do come first. */
export function allProviders({ providers = [], edges }: InstanceFile): Provider[] {
  const unlisted = new Set(
    edges.flatMap(({ provider }) => (provider && !indexById(providers).has(provider) ? [provider] : [])),
  );
  return [...providers, ...[...unlisted].map((id) => ({ id }))];
}

export function siblings(doc: InstanceFile, { from, to }: Pick<Edge, "from" | "to">): Edge[] {
  return doc.edges.filter((edge) => (edge.from === from && edge.to === to) || (edge.from === to && edge.to === from));
}

/** Chooses a provider that has no edge between these ends yet. */
function rivalProvider(doc: InstanceFile, ends: Pick<Edge, "from" | "to">): string {
  const [taken, providers] = [new Set(siblings(doc, ends).map(({ provider }) => provider)), allProviders(doc)];
  return providers.find(({ id }) => !taken.has(id))?.id ?? namer({ ...doc, providers }, "providers")();
}

export function median(figures: (number | undefined)[]): number | undefined {
  const known = figures.filter((figure): figure is number => Number.isFinite(figure)).sort((a, b) => a - b);
  return known[known.length >> 1];
}

/** An edge that is added in a table starts with the last edge's ends. Throws if there are not two nodes to join. */
export function endsOfNextEdge({ nodes, edges }: InstanceFile): Record<"from" | "to", string> {
  const [from, to] = [edges.at(-1)?.from ?? nodes[0]?.id, edges.at(-1)?.to ?? nodes[1]?.id];
  if (from !== undefined && to !== undefined) return { from, to };
  throw refusal(both("An edge needs two nodes.", "一条边需要两个节点。"), both("Add them first.", "请先添加节点。"));
}

/** Adds an edge whose figures are those of the other edges, in proportion to its length. */
export function addEdge(
  doc: InstanceFile,
  from: string,
  to: string,
  layout?: ReadonlyMap<string, Point>,
): InstanceFile {
  const pointOf = (id: string): Point => {
    const { x, y = 0 } = doc.nodes[indexById(doc.nodes).get(id) ?? -1] ?? {};
    return x === undefined ? (layout?.get(id) ?? [0, 0]) : [x, y];
  };
  const length = (ends: Pick<Edge, "from" | "to">) => {
    const [a, b] = [pointOf(ends.from), pointOf(ends.to)];
    return Math.hypot(a[0] - b[0], a[1] - b[1]) || 1;
  };
  const parallel = siblings(doc, { from, to });
  const models = parallel.length > 0 ? parallel : doc.edges.slice(-200);
  const rated =
    models.filter(({ tariff }) => tariff).length > models.length / 2 && models.findLast(({ tariff }) => tariff);
  const scaled = (field: "cost" | "time") => {
    const perLength = median(models.map((edge) => (typicalFigure(edge[field]) ?? Number.NaN) / length(edge)));
    const figure = perLength === undefined ? undefined : perLength * length({ from, to });
    return figure === undefined ? undefined : figure >= 3 ? Math.round(figure) : Number(figure.toPrecision(2));
  };
  const edge = patched<Edge>(
    {
      id: namer(doc, "edges")(),
      from,
      to,
      provider: rivalProvider(doc, { from, to }),
      cost: scaled("cost") ?? FIRST_FIGURE,
    },
    {
      // Beside edges with tariffs, a cost is only a fee.
      ...(rated && { cost: typicalFigure(rated.cost), tariff: rated.tariff }),
      time: models.length > 0 ? scaled("time") : FIRST_FIGURE,
      reputation: median(models.map(({ reputation }) => reputation)),
      two_way: models.filter(({ two_way }) => two_way).length > models.length / 2 || undefined,
    },
  );
  return { ...doc, edges: [...doc.edges, edge] };
}

/** Adds a copy of the edge, offered by a rival provider. */
export function duplicateEdge(doc: InstanceFile, id: string): InstanceFile {
  const edge = doc.edges[indexById(doc.edges).get(id) ?? -1];
  return edge
    ? { ...doc, edges: [...doc.edges, { ...edge, id: namer(doc, "edges")(), provider: rivalProvider(doc, edge) }] }
    : doc;
}
