// The key to the canvas, which also chooses what it shows.
import { Layers } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import type { Layer } from "#pkg/antlane";
import { colouredProviders, providerColour } from "../drawing/flows";
import { trailWidth } from "../drawing/strength";
import { Choice } from "../lib/controls/fields";
import { TaskMark } from "../lib/controls/layout";
import { Menu } from "../lib/controls/Menu";
import { MOST_TASKS_AS_LINES, trailColour } from "../lib/palette";
import { fromLog, layerFigure, money } from "../lib/words/figures";
import { counted, t, tr } from "../lib/words/language";
import { LAYERS } from "../lib/words/terms";
import type { Frame } from "../state/run/colony";
import { layersOf, shownLayer } from "../state/run/layers";
import { frame } from "../state/run/player";
import { settings } from "../state/run/settings";
import { chooseTask, focusedTask, type RouteMode, routeMode, showLayer, showRoutes } from "../state/view/focus";
import { palette } from "../state/view/look";
import { doc } from "../state/work/workspace";
import { Advice } from "./Advice";
import { widestTrail } from "./NetworkView";
import { scaleOf, scalesAreShared, tasksAtFullWidth } from "./scene";
import { trade } from "./trade";

/** The colours of the flows. */
function ProviderKey(): JSX.Element {
  return (
    <span class="provider-key">
      {colouredProviders(doc.value.edges).map((provider) => (
        <span key={provider}>
          <i style={{ background: providerColour(palette.value, doc.value, provider) }} />
          {provider}
        </span>
      ))}
    </span>
  );
}

/** `flows` takes the place of the key to the providers. */
export function TaskKey({ flows = <ProviderKey /> }: { flows?: JSX.Element | null }): JSX.Element | null {
  const { tasks } = doc.value;
  const all = t(`All ${trade().task}s`, `全部${trade().task}`);
  const choose = (task: number | undefined) => chooseTask(tasks[task ?? -1]?.id);
  if (tasks.length === 0) return null;
  if (tasks.length > MOST_TASKS_AS_LINES) {
    const options = [["-1", all] as const, ...tasks.map(({ id }, task) => [String(task), id] as const)];
    return (
      <>
        <Choice
          bare
          label={t(`${trade().Task} shown`, `显示的${trade().task}`)}
          value={String(focusedTask.value ?? -1)}
          options={options}
          onChange={(task) => choose(Number(task))}
        />
        {focusedTask.value === undefined ? flows : <TaskMark task={focusedTask.value} />}
      </>
    );
  }
  const chip = (task: number | undefined, name: string) => (
    <button
      key={name}
      type="button"
      class="chip"
      aria-pressed={focusedTask.value === task}
      onClick={() => choose(focusedTask.value === task ? undefined : task)}
    >
      {task !== undefined && <TaskMark task={task} />}
      <span>{name}</span>
    </button>
  );
  return (
    <div class="chips">
      {tasks.length > 1 && chip(undefined, all)}
      {tasks.map(({ id }, task) => chip(task, id))}
    </div>
  );
}

/** Beside the tasks where there is room, and otherwise behind a button. */
export function LegendRest({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <>
      <div class="legend-rest">{children}</div>
      <Menu bare icon={Layers} label={t("What the canvas shows", "画布显示的内容")}>
        {children}
      </Menu>
    </>
  );
}

/** Lines as the canvas draws them, each with its figure. Several tasks' pheromone is counted in whole trails. */
export function Ramp({ frame }: { frame: Frame | undefined }): JSX.Element | null {
  const most = frame && scaleOf(frame);
  if (!most) return null;
  const [isLaid, tasks, height] = [
    frame.layer === "pheromone",
    tasksAtFullWidth(frame),
    trailWidth(widestTrail.value, 1),
  ];
  const words = (share: number) => {
    if (!isLaid) return layerFigure(frame.layer, share * most, 2);
    return tasks > 1 ? counted(Math.round(share * tasks), "task", "个任务") : `+${fromLog(Math.log(share * most), 2)}`;
  };
  const about = t("The pheromone that ants have laid, summed over the tasks", "蚂蚁已释放的信息素，各任务之和");
  return (
    <span class="ramp" title={isLaid ? about : t("Scale of widths", "线宽刻度")}>
      {[isLaid && tasks > 1 ? 1 / tasks : 0.25, 1].map((share) => (
        <span key={share}>
          <svg width="18" height={height} aria-hidden="true">
            <path
              d={`M0 ${height / 2}h18`}
              stroke={trailColour(palette.value, Math.sqrt(share))}
              stroke-width={trailWidth(widestTrail.value, Math.sqrt(share))}
            />
          </svg>
          {words(share)}
        </span>
      ))}
    </span>
  );
}

function TrailKey(): JSX.Element | null {
  const offered = layersOf(settings.value);
  if (offered.length === 0) return null;
  return (
    <div class="trail-key">
      <Choice<Layer>
        bare
        label={t("Edge width shows", "边的宽度表示")}
        value={shownLayer.value}
        options={offered.map((key) => [key, tr(LAYERS[key])])}
        onChange={showLayer}
      />
      {scalesAreShared.value && <Ramp frame={frame.value} />}
    </div>
  );
}

/** The key to the move of the local search that the canvas shows. */
function MoveKey(): JSX.Element {
  const { improvement } = frame.value?.snapshot ?? {};
  if (!improvement)
    return <p class="move-key">{t("Local search has changed no plan yet.", "局部搜索还没有改动任何方案。")}</p>;
  const [{ iteration, before, after }, saved] = [improvement, money(improvement.saved, doc.value)];
  const moved = doc.value.tasks.flatMap(({ id }, task) => (after[task]?.length ? [[id, task] as const] : []));
  return (
    <p class="move-key">
      {t(
        `In iteration ${iteration}, local search saved ${saved} by moving from the outlined routes to the coloured ones:`,
        `第 ${iteration} 代，局部搜索把这些任务从描边路线改到彩色路线，节省了 ${saved}：`,
      )}
      {moved.map(([id, task]) => (
        <span key={id}>
          <TaskMark task={task} /> {id}
          {String(before[task]) === String(after[task]) && t(" (only its departures)", "（只改了班次）")}
        </span>
      ))}
    </p>
  );
}

function RouteChoice(): JSX.Element {
  const hasMoves = frame.value?.snapshot.settings.local_search || routeMode.value === "move";
  return (
    <Choice<RouteMode>
      bare
      label={t("Routes shown", "显示的路线")}
      value={routeMode.value}
      options={[
        ["best", t("Routes: best so far", "路线：迄今最好")],
        ["fittest", t("Routes: this iteration's", "路线：本代最好")],
        ...(hasMoves ? [["move", t("Routes: local search", "路线：局部搜索")] as const] : []),
        ["none", t("Routes: hidden", "路线：隐藏")],
      ]}
      onChange={showRoutes}
    />
  );
}

/** What goes under the canvas of a run. */
export function RunKey(): JSX.Element {
  return (
    <>
      <Advice />
      <div class="legend">
        {routeMode.value === "move" ? <MoveKey /> : <TaskKey flows={routeMode.value === "none" ? null : undefined} />}
        <LegendRest>
          <RouteChoice />
          {routeMode.value !== "move" && <TrailKey />}
        </LegendRest>
      </div>
    </>
  );
}
