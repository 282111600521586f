import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { Fold, Section } from "../../lib/controls/layout";
import { t } from "../../lib/words/language";
import { Diversity } from "../../parts/Diversity";
import { isFirstScreen } from "../../parts/firstScreen";
import { LeftOutList } from "../../parts/LeftOut";
import { PlanSection } from "../../parts/PlanTable";
import { Progress } from "../../parts/Progress";
import { SelectionCard } from "../../parts/SelectionCard";
import { EtaLine, SettingsForm } from "../../parts/SettingsForm";
import { runScene } from "../../parts/scene";
import { Yardstick } from "../../parts/Yardstick";
import { frame, racing } from "../../state/run/player";
import { race } from "../../state/run/race";
import { changeSettings, chooseAlgorithm, familyOf, ownColony, settings } from "../../state/run/settings";
import { settingsInView, steer } from "../../state/run/steering";
import { doc } from "../../state/work/workspace";
import { MidRun } from "./MidRun";
import { PheromonePlot } from "./PheromonePlot";

function Stagnation(): JSX.Element | null {
  return settings.value && familyOf(settings.value.algorithm) !== "search" ? (
    <Fold title={t("Stagnation", "停滞")} startOpen={!isFirstScreen.value}>
      <Diversity />
    </Fold>
  ) : null;
}

function LeftOutOfRun(): JSX.Element | null {
  return (
    <LeftOutList tasks={frame.value?.leftOut ?? []} of={doc.value.tasks.length}>
      <Button onClick={() => changeSettings({ leave_out: false })}>
        {t("Require every task", "要求运送全部任务")}
      </Button>
    </LeftOutList>
  );
}

export function RunPanel(): JSX.Element {
  const hasBegun = !!frame.value?.snapshot.furthest;
  return (
    <>
      {(hasBegun || !isFirstScreen.value) && settingsInView.value && (
        <EtaLine settings={settingsInView.value} change={steer} />
      )}
      <LeftOutOfRun />
      <SelectionCard scene={runScene}>
        <PheromonePlot />
        <MidRun />
      </SelectionCard>
      {(hasBegun || !isFirstScreen.value) && (
        <>
          <Section
            title={t("Progress", "进展")}
            aside={racing.value && <Button onClick={() => race(undefined)}>{t("End the race", "结束对比")}</Button>}
          >
            <Progress />
            <Yardstick />
          </Section>
          <PlanSection />
          <Stagnation />
        </>
      )}
      <Fold key={`settings ${isFirstScreen.value}`} title={t("Settings", "设置")} startOpen={!isFirstScreen.value}>
        {settingsInView.value && (
          <SettingsForm
            settings={settingsInView.value}
            hasOwn={!!ownColony.value}
            change={steer}
            choose={chooseAlgorithm}
          />
        )}
      </Fold>
    </>
  );
}
