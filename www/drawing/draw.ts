// Draws a picture's lines and nodes.
import { guessedPlaces, indexById, type Point } from "../instance/read";
import { trailColour } from "../lib/palette";
import { drawFollowedAnt } from "./followed";
import { arrowhead, chord, FEW_EDGES, type Geometry, project } from "./geometry";
import { drawLabels } from "./labels";
import type { Box } from "./painter";
import { isFlowMap } from "./picture";
import { drawOutlines, drawRoutes } from "./routes";
import { type Sheet, terminalRadius, terminals } from "./sheet";
import { trailWidth } from "./strength";

/** Past this many edges in view, only an even sample is drawn until the user zooms in. */
export const MOST_EDGES = 6000;
/** Past this many edges in view, only the strongest trails are drawn. */
const CROWDED = 350;
const MOST_TRAILS_IN_A_CROWD = 400;
/** A weaker trail would not show beside its edge. */
const FAINTEST = 0.07;

/** The edges on screen. */
export function edgesInView(geometry: Geometry): number[] {
  const inView: number[] = [];
  for (let edge = 0; edge < geometry.edgeCount; edge++) if (geometry.inView(geometry.edge(edge))) inView.push(edge);
  return inView;
}

function drawLand({ painter, picture: { land }, geometry, palette }: Sheet): void {
  const onScreen = (outlines: readonly (readonly Point[])[] = []) =>
    outlines.map((outline) => outline.map((corner) => project(geometry.lens, corner)));
  painter.polygons(onScreen(land?.shores), palette.land);
  painter.polygons(onScreen(land?.lakes), palette.paper);
}

/** Every edge as a hairline, and in a crowd every node. It changes only with the view, so a canvas keeps it between frames. */
export function drawEdges(sheet: Sheet, inView: number[]): void {
  const { painter, picture, geometry, palette } = sheet;
  drawLand(sheet);
  const stride = Math.ceil(inView.length / MOST_EDGES);
  const shown = inView.filter((edge) => edge % stride === 0);
  const ink = shown.reduce((sum, edge) => sum + Math.min(1500, chord(geometry.edge(edge))), 0);
  // The more line there is to each pixel, the fainter, so that a dense network is a haze and not a blot.
  const haze = Math.max(0.05, Math.min(0.85, (0.11 * geometry.size.width * geometry.size.height) / ink));
  const recedes = isFlowMap(picture) || (!!picture.strengths && inView.length > FEW_EDGES);
  const opacity = recedes ? Math.min(picture.strengths ? 0.4 : 0.2, haze) : haze;
  const width = inView.length > CROWDED || recedes ? 0.7 : 1.2 * geometry.boldness;
  const faded = (edge: number) => picture.dimmed?.has(edge) || picture.doc.edges[edge]?.closed;
  const curves = (edges: number[]) => edges.map((edge) => geometry.edge(edge));
  painter.curves(curves(shown.filter((edge) => !faded(edge))), { colour: palette.edge, width, opacity });
  painter.curves(curves(shown.filter(faded)), {
    colour: palette.edge,
    width,
    opacity: opacity * 0.45,
    dashes: inView.length > CROWDED ? [] : [3, 4],
  });
  if (inView.length > CROWDED) drawPlainNodes(sheet, geometry.points);
}

/** All that changes from one iteration to the next. Returns where the labels went. */
export function drawOverEdges(sheet: Sheet, inView: number[]): Box[] {
  const { painter, picture, geometry, palette } = sheet;
  const selected = [...(picture.selectedEdges ?? [])].slice(0, CROWDED).map((edge) => geometry.edge(edge));
  painter.curves(selected, { colour: palette.accent, width: geometry.widestTrail + 7, opacity: 0.3 });
  const trails = drawTrails(sheet, inView);
  if (picture.outlined) drawOutlines(sheet, picture.outlined);
  if (!picture.strengths) painter.curves(selected, { colour: palette.accent, width: 2 * geometry.boldness });
  if (inView.length <= CROWDED && !isFlowMap(picture)) drawArrows(sheet, inView);
  const routed = picture.routes ? drawRoutes(sheet, picture.routes) : [];
  // In a crowd, only the nodes that a trail or a route has covered are drawn again.
  const ends = (edge: number) => [picture.doc.edges[edge]?.from, picture.doc.edges[edge]?.to];
  const covered = new Set(
    [...trails, ...routed].flatMap(ends).flatMap((id) => indexById(picture.doc.nodes).get(id ?? "") ?? []),
  );
  drawPlainNodes(sheet, inView.length > CROWDED ? [...covered].map((node) => geometry.point(node)) : geometry.points);
  drawMarkedNodes(sheet);
  drawFollowedAnt(sheet);
  return drawLabels(sheet, inView.length <= CROWDED && !isFlowMap(picture) ? inView : []);
}

/** Returns the edges drawn. */
function drawTrails({ painter, picture, geometry, palette }: Sheet, inView: number[]): number[] {
  if (!picture.strengths) return [];
  const strength = (edge: number) => picture.strengths?.[edge] ?? Number.NaN;
  const crowded = inView.length > CROWDED;
  const marked = inView.filter((edge) => strength(edge) > FAINTEST && !picture.dimmed?.has(edge));
  marked.sort((a, b) => strength(a) - strength(b));
  const drawn = crowded ? marked.slice(-MOST_TRAILS_IN_A_CROWD) : marked;
  for (const edge of drawn) {
    const [colour, width] = [trailColour(palette, strength(edge)), trailWidth(geometry.widestTrail, strength(edge))];
    painter.curves([geometry.edge(edge)], { colour, width, opacity: Math.min(1, 4 * strength(edge)) });
  }
  return drawn;
}

function drawArrows({ painter, picture, geometry, palette }: Sheet, inView: number[]): void {
  const oneWay = inView.filter((edge) => !picture.doc.edges[edge]?.two_way && !picture.dimmed?.has(edge));
  const curves = oneWay.map((edge) => geometry.edge(edge)).filter((curve) => chord(curve) > 60);
  const size = Math.min(5, geometry.spacing / 26) * geometry.boldness;
  painter.polygons(
    curves.map((curve) => arrowhead(curve, 0.76, size)),
    palette.muted,
  );
}

function drawPlainNodes({ painter, geometry, palette }: Sheet, points: readonly Point[]): void {
  const { nodeRadius, boldness } = geometry;
  const visible = points.filter(([x, y]) => geometry.inView([x, y, x, y, x, y]));
  if (nodeRadius < 3.5) painter.discs(visible, nodeRadius * 0.7, palette.muted);
  else
    painter.discs(visible, nodeRadius, palette.node, {
      colour: palette.muted,
      width: Math.min(1.5, nodeRadius / 6) * boldness,
    });
}

/** Marks the selected nodes, the places that were not found, and the tasks' ends. */
function drawMarkedNodes({ painter, picture, geometry, palette }: Sheet): void {
  const points = (nodes: Iterable<number>) => [...nodes].map((node) => geometry.point(node));
  painter.discs(points(picture.selectedNodes ?? []), terminalRadius(geometry) + 4, "none", {
    colour: palette.accent,
    width: 3,
  });
  painter.discs(points(guessedPlaces(picture.doc)), geometry.nodeRadius + 5, "none", {
    colour: palette.danger,
    width: 1.5,
    dashes: [3, 3],
  });
  painter.discs(points(terminals(picture)), terminalRadius(geometry), palette.ink, {
    colour: palette.paper,
    width: 1.5,
  });
}
