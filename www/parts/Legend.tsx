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
import { layerFigure } from "../lib/words/figures";
import { t, tr } from "../lib/words/language";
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
import { scaleOf, scalesAreShared } from "./scene";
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
export function TaskKey({ flows = <ProviderKey /> }: { flows?: JSX.Element }): JSX.Element | null {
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

/** Three lines as the canvas draws them, each with its figure. */
export function Ramp({ frame }: { frame: Frame | undefined }): JSX.Element | null {
  const scale = frame && scaleOf(frame);
  if (!scale) return null;
  const [least, most] = scale;
  const { algorithm, initial_pheromone } = frame.snapshot.settings;
  const start = algorithm === "mmas" ? 0 : Math.log(initial_pheromone);
  // The line that every edge begins with, unless it would look like one of the ends.
  const middle = frame.layer === "pheromone" && start - least > (most - least) / 10 ? start : (least + most) / 2;
  const height = trailWidth(widestTrail.value, 1);
  return (
    <span class="ramp" title={t("Scale of widths", "线宽刻度")}>
      {[least, middle, most].map((value) => {
        const strength = (value - least) / (most - least);
        return (
          <span key={value}>
            <svg width="18" height={height} aria-hidden="true">
              <path
                d={`M0 ${height / 2}h18`}
                stroke={strength > 0 ? trailColour(palette.value, strength) : palette.value.edge}
                stroke-width={trailWidth(widestTrail.value, strength)}
              />
            </svg>
            {(value === least && frame.layer === "pheromone" ? "≤" : "") + layerFigure(frame.layer, value, 2)}
          </span>
        );
      })}
    </span>
  );
}

function TrailKey(): JSX.Element | null {
  const algorithm = settings.value?.algorithm;
  const offered = algorithm ? layersOf(algorithm) : [];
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

function RouteChoice(): JSX.Element {
  return (
    <Choice<RouteMode>
      bare
      label={t("Routes shown", "显示的路线")}
      value={routeMode.value}
      options={[
        ["best", t("Routes: best so far", "路线：迄今最好")],
        ["fittest", t("Routes: this iteration's", "路线：本代最好")],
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
        <TaskKey />
        <LegendRest>
          <RouteChoice />
          <TrailKey />
        </LegendRest>
      </div>
    </>
  );
}
