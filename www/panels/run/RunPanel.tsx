import { computed } from "@preact/signals";
import type { JSX } from "preact";
import type { Scene } from "../../canvas/NetworkView";
import { LegendRest, RouteChoice, TaskKey, TrailKey } from "../../shell/Legend";
import { frame, racing } from "../../state/player";
import { race } from "../../state/race";
import { LOOKING, runPicture, widestTrail } from "../../state/scene";
import { changeSettings, chooseAlgorithm, familyOf, settings } from "../../state/settings";
import { routeMode } from "../../state/view";
import { Button } from "../../ui/Button";
import { Fold, Section } from "../../ui/layout";
import { t } from "../../words/language";
import { Advice } from "./Advice";
import { Diversity } from "./Diversity";
import { MidRun } from "./MidRun";
import { PheromonePlot } from "./PheromonePlot";
import { PlanTable } from "./PlanTable";
import { Progress } from "./Progress";
import { SelectionCard } from "./SelectionCard";
import { FitLine, SettingsForm } from "./SettingsForm";
import { Yardstick } from "./Yardstick";

export const runScene: Scene = {
  picture: computed(() => runPicture(frame.value)),
  gestures: () => LOOKING,
  frame,
  ants: () => frame.value?.snapshot.settings.algorithm !== "ga",
  onWidestTrail(pixels) {
    widestTrail.value = pixels;
  },
};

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

export function PlanSection(): JSX.Element {
  const shown = frame.value;
  const latest = routeMode.value === "fittest";
  const bill = latest ? shown?.snapshot.fittest : shown?.snapshot.best;
  return (
    <Section
      title={latest ? t("This iteration's best plan", "本代最好的方案") : t("Best plan so far", "迄今最好的方案")}
    >
      {shown && bill ? (
        <PlanTable bill={bill} doc={shown.doc} />
      ) : (
        <p class="hint">
          {shown?.snapshot.iteration
            ? t("There is no plan to show.", "没有可显示的方案。")
            : t(
                "None yet. Start the run, and each task's route appears here.",
                "暂无。开始运行后，各任务的路线将显示在这里。",
              )}
        </p>
      )}
    </Section>
  );
}

function Stagnation(): JSX.Element | null {
  return settings.value && familyOf(settings.value.algorithm) !== "search" ? (
    <Fold title={t("Stagnation", "停滞")} startOpen>
      <Diversity />
    </Fold>
  ) : null;
}

export function RunPanel(): JSX.Element {
  return (
    <>
      <FitLine />
      <SelectionCard scene={runScene}>
        <PheromonePlot />
        <MidRun />
      </SelectionCard>
      <Section
        title={t("Progress", "进展")}
        aside={racing.value && <Button onClick={() => race(undefined)}>{t("End the race", "结束对比")}</Button>}
      >
        <Progress />
        <Yardstick />
      </Section>
      <PlanSection />
      <Stagnation />
      <Section title={t("Settings", "设置")}>
        {settings.value && <SettingsForm settings={settings.value} change={changeSettings} choose={chooseAlgorithm} />}
      </Section>
    </>
  );
}
