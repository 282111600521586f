import { BoxSelect, type LucideIcon, MousePointer2, Spline, Table2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { both, t, tr } from "../../lib/words/language";
import { Advice } from "../../parts/Advice";
import { optimum } from "../../state/plan/optimum";
import { drawer, showDrawer } from "../../state/view/focus";
import { doc } from "../../state/work/workspace";
import { awaitPick, chooseTool, picking, type Tool, tool } from "./actions";
import { Drawer } from "./grid/Drawer";

const TOOLS: [Tool, LucideIcon, name: Text, how: Text][] = [
  [
    "select",
    MousePointer2,
    both("Select", "选择"),
    both("Tap a node or an edge to edit it. Drag a node to move it.", "点击节点或边即可编辑，拖动节点可移动。"),
  ],
  [
    "draw",
    Spline,
    both("Draw", "绘制"),
    both(
      "Tap an empty spot to add a node. Drag from node to node to add an edge.",
      "点击空白处添加节点，从一个节点拖到另一个节点添加边。",
    ),
  ],
  [
    "box",
    BoxSelect,
    both("Select several", "多选"),
    both("Drag a box around nodes and edges, or tap them one by one.", "拖出方框圈选节点和边，或逐个点击。"),
  ],
];

function instruction(): string {
  const pick = picking.value;
  if (pick?.end === "from") return t(`Tap the node where ${pick.task} starts.`, `请点击 ${pick.task} 的起点。`);
  if (pick) return t(`Tap the node where ${pick.task} ends.`, `请点击 ${pick.task} 的终点。`);
  return tr(TOOLS.find(([key]) => key === tool.value)?.[3] ?? both("", ""));
}

/** Lies over the canvas, so that what it says never moves the drawing. */
export function EditOverlay(): JSX.Element | null {
  if (doc.value.nodes.length === 0)
    return <p class="empty-canvas">{t("Your network goes here.", "在这里绘制网络。")}</p>;
  return optimum.value?.reason ? (
    <div class="over-canvas">
      <Advice />
    </div>
  ) : null;
}

export function EditTools(): JSX.Element {
  return (
    <>
      <p class={picking.value ? "prompt urgent" : "prompt"} role="status">
        {instruction()}
      </p>
      <div class="legend">
        <div class="segments fixed">
          {TOOLS.map(([key, icon, name]) => (
            <Button
              key={key}
              icon={icon}
              pressed={tool.value === key}
              onClick={() => {
                chooseTool(key);
                awaitPick(undefined);
              }}
            >
              {tr(name)}
            </Button>
          ))}
          <Button
            icon={Table2}
            class="apart"
            pressed={!!drawer.value}
            onClick={() => showDrawer(drawer.value ? undefined : "edges")}
          >
            {t("Tables", "表格")}
          </Button>
        </div>
        <small class="trail-key">
          {optimum.value?.status === "optimal" && t("The lines are the optimal routes.", "彩色线为最优路线。")}
          {optimum.value?.status === "feasible" &&
            t("The lines are the best routes known.", "彩色线为已知最好的路线。")}
        </small>
      </div>
      {drawer.value && <Drawer table={drawer.value} />}
    </>
  );
}
