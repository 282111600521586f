// Puts words on the network, the most important first, and none on top of another.
import type { Edge } from "#pkg/antlane";
import { edgeOf, figureFor, guessedPlaces, indexById, type Point } from "../instance/read";
import { tariffWords } from "../instance/tariffs";
import { brief, dotted, duration, percent } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { standingOut } from "./flows";
import { antPlace } from "./followed";
import { along, type Curve, chord, FEW_EDGES, shifted } from "./geometry";
import { type Box, type Lettering, textWidth } from "./painter";
import { showsFlows } from "./picture";
import { type Sheet, terminalRadius, terminals } from "./sheet";

const MOST_LABELS = 260;
/** Longer routes than this have their nodes named only once there is room for every name. */
const MOST_LEGS_NAMED = 40;
const LONGEST_NAME = 22;
/** With more flows than this lit up, their colours must name their providers. */
const MOST_FLOWS_NAMED = 12;

const MOST_EARNINGS_SHOWN = 6;
const PLACES_ON_AN_EDGE = [0.5, 0.4, 0.6, 0.3, 0.68, 0.22];

const placesOn = (curve: Curve) => PLACES_ON_AN_EDGE.map((at) => along(curve, at));

export function shortened(name: string, longest = LONGEST_NAME): string {
  const letters = [...name];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : name;
}

class Space {
  private readonly taken: Box[] = [];
  readonly labels: Box[] = [];

  constructor(private readonly sheet: Sheet) {}

  reserve([x, y]: Point, radius: number): void {
    this.taken.push({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
  }

  /** Takes the first free place, if there is one. */
  claim(centres: Point[], width: number, height: number): Box | undefined {
    if (this.labels.length >= MOST_LABELS) return undefined;
    const { size } = this.sheet.geometry;
    const boxes = centres.map(([x, y]) => ({ x: x - width / 2, y: y - height / 2, width, height }));
    const box = boxes.find(
      ({ x, y }) =>
        x >= 0 &&
        y >= 0 &&
        x + width <= size.width &&
        y + height <= size.height &&
        !this.taken.some(
          (other) =>
            x < other.x + other.width && other.x < x + width && y < other.y + other.height && other.y < y + height,
        ),
    );
    if (box) {
      this.taken.push(box);
      this.labels.push(box);
    }
    return box;
  }

  /** Returns whether there was room. */
  write(words: string, centres: Point[], lettering: Lettering): boolean {
    const box = this.claim(centres, textWidth(words, lettering) + 4, lettering.size + 3);
    const { painter, picture, palette } = this.sheet;
    // A lesson's lines are so thick that they would show between the letters.
    if (box && picture.isExhibit) painter.pill(box, palette.paper, { colour: palette.paper, width: 1.5 });
    if (box) painter.text(words, [box.x + box.width / 2, box.y + box.height / 2], lettering);
    return box !== undefined;
  }

  /** With `aside`, it stands that far from the line and leaves it in view. */
  badge(words: string, curve: Curve, fill: string, aside = 0): void {
    const { painter, palette, geometry } = this.sheet;
    const lettering = {
      colour: palette.paper,
      size: (geometry.spacing < 110 ? 10 : 12) * geometry.boldness,
      weight: 650,
    };
    const width = textWidth(words, lettering) + lettering.size;
    const reach = aside && aside + (Math.abs(curve[5] - curve[1]) / (chord(curve) || 1)) * (width / 2 - 6);
    const box = this.claim(
      PLACES_ON_AN_EDGE.flatMap((at) => [reach, -reach].map((by) => along(shifted(curve, by), at))),
      width,
      lettering.size * 1.6,
    );
    if (!box) return;
    painter.pill(box, fill, { colour: palette.paper, width: 1.5 });
    painter.text(words, [box.x + box.width / 2, box.y + box.height / 2 + 0.5], lettering);
  }
}

/** `roomyEdges` are those that may be named if there is space. Returns where the labels went. */
export function drawLabels(sheet: Sheet, roomyEdges: number[]): Box[] {
  const { picture, geometry, palette } = sheet;
  const space = new Space(sheet);
  const ends = terminals(picture);
  // A flow's colour names its provider.
  const legs = ((!showsFlows(picture) && (picture.lit ?? picture.routes)?.arcs) || [])
    .filter((_, task) => picture.task === undefined || task === picture.task)
    .flat();
  const onRoutes = legs.flatMap((arc) => {
    const edge = picture.doc.edges[edgeOf(arc)];
    return edge ? [edge.from, edge.to].flatMap((id) => indexById(picture.doc.nodes).get(id) ?? []) : [];
  });
  const inView = (node: number) =>
    geometry.inView([...geometry.point(node), ...geometry.point(node), ...geometry.point(node)]);
  const others = geometry.spacing >= 58 || showsFlows(picture) ? geometry.points.keys() : [];
  const nodes = [
    ...new Set([
      ...ends,
      ...(picture.selectedNodes ?? []),
      ...(onRoutes.length > 2 * MOST_LEGS_NAMED ? [] : onRoutes),
      ...others,
    ]),
  ]
    .filter(inView)
    .slice(0, MOST_LABELS);
  for (const node of nodes)
    space.reserve(geometry.point(node), ends.has(node) ? terminalRadius(geometry) : geometry.nodeRadius);
  if (picture.ant) space.reserve(antPlace(geometry, picture.ant).at, 13 * geometry.boldness);

  const tones = { plain: palette.ink, accent: palette.accent, danger: palette.danger };
  const tags = [...(picture.tags ?? [])];
  for (const [edge, { words, tone }] of tags)
    if (tone !== "quiet") space.badge(words, geometry.edge(edge), tones[tone]);
  for (const node of nodes) nameNode(sheet, space, node, ends.has(node));
  const lit = showsFlows(picture) && picture.lit ? standingOut(picture).filter(([, load]) => load > 0) : [];
  for (const [arc] of lit.length <= MOST_FLOWS_NAMED ? lit.toReversed() : []) {
    const provider = picture.doc.edges[edgeOf(arc)]?.provider;
    if (provider && chord(geometry.arc(arc)) > 70) space.badge(shortened(provider), geometry.arc(arc), palette.ink);
  }
  for (const [edge, { words }] of tags.filter(([, { tone }]) => tone === "quiet")) {
    const lettering = { colour: palette.danger, size: 10.5 * geometry.boldness, weight: 450, halo: palette.paper };
    space.write(words, placesOn(geometry.edge(edge)), lettering);
  }
  // A closed edge gets a cross, since a word would cover the parallel edges too.
  for (const edge of roomyEdges) {
    if (picture.doc.edges[edge]?.closed) space.badge("×", geometry.edge(edge), palette.danger);
  }
  const badged = new Set<number>();
  if (picture.strengths && !picture.isExhibit) showEarnings(sheet, space, badged);
  if (picture.strengths && picture.task === undefined && geometry.edgeCount > FEW_EDGES) return space.labels;
  for (const arc of new Set(legs)) {
    const [discount, edge] = [picture.routes?.discounts?.get(arc), picture.doc.edges[edgeOf(arc)]];
    if (!discount || !edge || badged.has(edgeOf(arc)) || picture.tags?.has(edgeOf(arc))) continue;
    const name = chord(geometry.arc(arc)) > 130 * geometry.boldness ? edgeWords(sheet, edge) : "";
    const off = `−${percent(discount)}`;
    space.badge(name && picture.prices ? `${name} (${off})` : `${name} ${off}`.trim(), geometry.arc(arc), palette.ink);
    badged.add(edgeOf(arc));
  }
  const used = new Set(legs.map(edgeOf));
  const roomForAll =
    picture.isExhibit ||
    ((!picture.strengths || geometry.edgeCount <= FEW_EDGES) &&
      geometry.spacing * geometry.spacing > 9000 * (geometry.edgeCount / geometry.points.length) * 0.55);
  const legsNamed = geometry.spacing > 75;
  for (const index of new Set([...(legsNamed ? used : []), ...(roomForAll ? roomyEdges : [])])) {
    const [edge, curve] = [picture.doc.edges[index], geometry.edge(index)];
    const words = edge && edgeWords(sheet, edge);
    if (
      !edge ||
      !words ||
      chord(curve) < (picture.isExhibit ? 30 : 70) ||
      picture.dimmed?.has(index) ||
      badged.has(index) ||
      (picture.tags?.has(index) && !picture.prices)
    )
      continue;
    const onThickLine = (picture.strengths?.[index] ?? 0) > 0.35;
    const lettering = {
      colour: used.has(index) || onThickLine ? palette.ink : palette.muted,
      size: 11.5 * geometry.boldness,
      weight: used.has(index) ? 600 : 450,
      halo: palette.paper,
    };
    const centres = placesOn(curve);
    // Where there is no room for both, the price says more than the provider.
    if (!space.write(words, centres, lettering) && picture.prices)
      space.write(priceWords(sheet, edge), centres, lettering);
  }
  return space.labels;
}

/** Labels the most shared lanes with how many tasks share them, and what that earns. */
function showEarnings(
  { picture: { earning: routes, doc, tags, task }, geometry, palette }: Sheet,
  space: Space,
  badged: Set<number>,
): void {
  const riders = new Map<number, number>();
  for (const arc of routes?.arcs.flat() ?? []) riders.set(arc, (riders.get(arc) ?? 0) + 1);
  const isShown = (arc: number) => !tags?.has(edgeOf(arc)) && (task === undefined || routes?.arcs[task]?.includes(arc));
  const earning = [...(routes?.discounts ?? [])].filter(([arc, off]) => off >= 0.005 && isShown(arc));
  earning.sort(([a, offA], [b, offB]) => (riders.get(b) ?? 0) * offB - (riders.get(a) ?? 0) * offA);
  for (const [arc, off] of earning.slice(0, Math.min(MOST_EARNINGS_SHOWN, geometry.size.width / 130))) {
    const [fill, provider] = [routes?.fills?.get(arc), shortened(doc.edges[edgeOf(arc)]?.provider ?? "", 12)];
    const earned = fill === undefined ? `−${percent(off)}` : t(`${percent(fill)} full`, `装载 ${percent(fill)}`);
    const name = chord(geometry.arc(arc)) > 150 * geometry.boldness ? provider : "";
    space.badge(
      `${name} ×${riders.get(arc)} · ${earned}`.trim(),
      geometry.arc(arc),
      palette.ink,
      geometry.widestTrail / 2 + 9,
    );
    badged.add(edgeOf(arc));
  }
}

function priceWords({ picture }: Sheet, edge: Edge): string {
  const tasks = picture.doc.tasks.filter((_, task) => (picture.pricedFor ?? picture.task ?? task) === task);
  const all = tasks.length ? tasks.map(({ id }) => figureFor(edge.cost, id)) : [figureFor(edge.cost, "*")];
  const prices = picture.prices ? all.filter((price) => typeof price === "number") : [];
  const range = prices.length ? [...new Set([Math.min(...prices), Math.max(...prices)])].map(brief).join("–") : "";
  const rates = picture.prices && edge.tariff ? tariffWords(edge.tariff, picture.doc) : "";
  return edge.closed ? t("closed", "已关闭") : [range, rates].filter(Boolean).join(" + ");
}

function edgeWords(sheet: Sheet, edge: Edge): string {
  const { doc, isExhibit } = sheet.picture;
  const limits = isExhibit && [
    typeof edge.time === "number" && duration(edge.time, doc),
    edge.capacity !== undefined && t(`room for ${edge.capacity}`, `可载 ${edge.capacity}`),
  ];
  return dotted(shortened(edge.provider ?? ""), priceWords(sheet, edge), ...(limits || []));
}

/** Writes a node's name inside it if it fits there, and otherwise beside it. */
function nameNode({ painter, picture, geometry, palette }: Sheet, space: Space, node: number, isEnd: boolean): void {
  const guess = guessedPlaces(picture.doc).has(node) ? t(" (not found)", "（未找到）") : "";
  const name = shortened(picture.doc.nodes[node]?.id ?? "", 2 * LONGEST_NAME) + guess;
  const [x, y] = geometry.point(node);
  const radius = isEnd ? terminalRadius(geometry) : geometry.nodeRadius;
  const inside = {
    colour: isEnd ? palette.paper : palette.ink,
    size: Math.min(13 * geometry.boldness, radius * 1.1),
    weight: 600,
  };
  if (inside.size >= 8.5 && textWidth(name, inside) <= radius * 1.85) {
    painter.text(name, [x, y + 0.5], inside);
    return;
  }
  const lettering = {
    colour: palette.ink,
    size: (geometry.spacing > 110 && !showsFlows(picture) ? 14 : 11.5) * geometry.boldness,
    weight: isEnd ? 700 : 560,
    halo: palette.paper,
  };
  const [across, down] = [radius + 5 + textWidth(name, lettering) / 2, radius + 4 + lettering.size / 2];
  // Away from the middle of the canvas first: that is where the fewest edges are.
  const [outX, outY] = [x < geometry.size.width / 2 ? -1 : 1, y < geometry.size.height / 2 ? -1 : 1];
  const beside: Point[] = [
    [x + outX * across, y],
    [x, y + outY * down],
  ];
  if (Math.abs(y / geometry.size.height - 0.5) > Math.abs(x / geometry.size.width - 0.5)) beside.reverse();
  const corners = [1, -1].flatMap((up) =>
    [1, -1].map((side): Point => [x + side * (across - radius / 2), y + up * down]),
  );
  space.write(name, [...beside, [x, y - outY * down], [x - outX * across, y], ...corners], lettering);
}
