// The canvas as a drawing tool.
import { computed } from "@preact/signals";
import { along, type Curve } from "../../drawing/geometry";
import type { Drag, Gestures, Spot } from "../../drawing/gestures";
import { type Picture, routesOf } from "../../drawing/picture";
import type { Surface } from "../../drawing/surface";
import type { Point } from "../../instance/read";
import { tr } from "../../lib/words/language";
import { BARS } from "../../lib/words/terms";
import { basePicture, dragNodes, type Scene, selectAt } from "../../parts/scene";
import { barred } from "../../state/plan/barred";
import { optimum } from "../../state/plan/optimum";
import { select, selection } from "../../state/view/focus";
import { palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { awaitPick, connect, pick, picking, placeNode, tool } from "./actions";

const MOST_REASONS_DRAWN = 24;

const nodeId = (node: number | undefined) => doc.peek().nodes[node ?? -1]?.id;
const line = ([x0, y0]: Point, [x1, y1]: Point): Curve => [x0, y0, (x0 + x1) / 2, (y0 + y1) / 2, x1, y1];

/** A drag that draws its progress on the canvas until it ends. */
function sketched(surface: Surface, sketch: (to: Spot) => Surface["decorate"], finish: (to: Spot) => unknown): Drag {
  const show = (decorate: Surface["decorate"]) => {
    surface.decorate = decorate;
    surface.wake();
  };
  return {
    move: (to) => show(sketch(to)),
    end(to) {
      show(undefined);
      if (to) finish(to);
    },
  };
}

function dragEdge(start: Spot, surface: Surface): Drag | undefined {
  const [from, geometry] = [nodeId(start.node), surface.geometry];
  if (from === undefined || !geometry) return undefined;
  const stroke = { colour: palette.peek().accent, width: 2.5 };
  return sketched(
    surface,
    (to) => (painter) => {
      const end = to.node === undefined ? to.screen : geometry.point(to.node);
      painter.curves([line(geometry.point(start.node ?? 0), end)], { ...stroke, dashes: [6, 4] });
      painter.discs([end], geometry.nodeRadius + (to.node === undefined ? 0 : 5), "none", stroke);
    },
    (to) => to.node !== start.node && connect(from, nodeId(to.node) ?? to.world),
  );
}

function dragBox({ screen: [x0, y0] }: Spot, surface: Surface): Drag {
  return sketched(
    surface,
    ({ screen: [x1, y1] }) =>
      (painter) => {
        const corners: Point[] = [
          [x0, y0],
          [x1, y0],
          [x1, y1],
          [x0, y1],
        ];
        painter.polygons([corners], `${palette.peek().accent}22`);
        painter.curves(
          corners.map((corner, side) => line(corner, corners.at(side - 1) ?? corner)),
          { colour: palette.peek().accent, width: 1 },
        );
      },
    ({ screen: [x1, y1] }) => {
      const [{ nodes, edges }, geometry] = [doc.peek(), surface.geometry];
      const inside = ([x, y]: Point) => (x - x0) * (x - x1) <= 0 && (y - y0) * (y - y1) <= 0;
      if (!geometry) return;
      select({
        nodes: new Set(nodes.filter((_, node) => inside(geometry.point(node))).map(({ id }) => id)),
        edges: new Set(edges.filter((_, edge) => inside(along(geometry.edge(edge), 0.5))).map(({ id }) => id)),
      });
    },
  );
}

function toggleAt({ node, edge }: Spot): void {
  const [table, id] =
    node === undefined ? (["edges", doc.peek().edges[edge ?? -1]?.id] as const) : (["nodes", nodeId(node)] as const);
  if (id === undefined) return;
  const ids = new Set(selection.peek()[table]);
  if (!ids.delete(id)) ids.add(id);
  select({ ...selection.peek(), [table]: ids });
}

const isEmpty = ({ node, edge }: Spot) => node === undefined && edge === undefined;

const EDITING: Gestures = {
  // The inspector shows the figures; a tooltip would cover what is being drawn.
  hover() {},
  tap(spot, { shiftKey, ctrlKey, metaKey }) {
    const node = nodeId(spot.node);
    if (picking.peek() && node !== undefined) void pick(node);
    else if (picking.peek()) awaitPick(undefined);
    else if (shiftKey || ctrlKey || metaKey || (tool.peek() === "box" && !isEmpty(spot))) toggleAt(spot);
    else if (tool.peek() === "draw" && isEmpty(spot)) void placeNode(spot.world);
    else selectAt(spot);
  },
  doubleTap(spot) {
    if (tool.peek() !== "select") return;
    if (isEmpty(spot)) void placeNode(spot.world);
    else document.querySelector<HTMLInputElement>(".inspector input")?.select();
  },
  drag(spot, { shiftKey }, surface) {
    if (spot.node === undefined) return shiftKey || tool.peek() === "box" ? dragBox(spot, surface) : undefined;
    return tool.peek() === "draw" || shiftKey ? dragEdge(spot, surface) : dragNodes(spot);
  },
};

const reasons = computed((): Picture["tags"] => {
  const all = [...barred.value].filter(([, why]) => why !== "closed");
  return new Map(
    all.length > MOST_REASONS_DRAWN ? [] : all.map(([edge, why]) => [edge, { words: tr(BARS[why]), tone: "quiet" }]),
  );
});

export const editScene: Scene = {
  picture: computed(() => ({
    ...basePicture.value,
    prices: true,
    tags: reasons.value,
    routes: routesOf(optimum.value?.best),
  })),
  gestures: () => EDITING,
};
