// What this tab puts above and below the canvas.
import { Play } from "lucide-preact";
import type { JSX } from "preact";
import { colouredProviders, providerColour } from "../../drawing/flows";
import { showsFlows } from "../../drawing/picture";
import { Button } from "../../lib/controls/Button";
import { t } from "../../lib/words/language";

import { CostFigure } from "../../parts/Headline";
import { LegendRest, TaskKey } from "../../parts/Legend";
import { play } from "../../state/run/player";
import { showTab } from "../../state/view/focus";
import { palette } from "../../state/view/look";
import { doc } from "../../state/work/workspace";
import { Clock } from "./Clock";
import { areFresh, findings } from "./inquiry";
import { leadOf } from "./lead";
import { ofCarrier, pick, picked } from "./picking";
import { span } from "./playback";
import { Status } from "./Status";
import { changeWords, discountScene, widestWords } from "./scene";
import { scenarios, shown, showPlan } from "./studies";

export function DiscountFigures(): JSX.Element {
  const { figures } = leadOf(findings.value);
  const watch = () => {
    showTab("run");
    return play();
  };
  return (
    <>
      <div class={areFresh.value ? "headline planning" : "headline planning stale"}>
        {figures.map((figure, place) => (
          <CostFigure key={place} {...figure} />
        ))}
      </div>
      <div class="stage-tools">
        <Status />
        {!span.value && (
          <Button
            icon={Play}
            kind="quiet"
            label={t("Play", "播放")}
            hint={t("Watch the ants search", "观看蚁群搜索")}
            onClick={watch}
          />
        )}
      </div>
    </>
  );
}

function FlowKey(): JSX.Element {
  const [picture, { accent, danger }] = [discountScene.picture.value, palette.value];
  const [more, less] = changeWords();
  const carrier = (name: string) => (
    <button
      key={name}
      type="button"
      class="chip"
      aria-pressed={picked.value?.key === ofCarrier(name).key}
      onClick={() => pick(ofCarrier(name))}
    >
      <i style={{ background: providerColour(palette.value, doc.value, name) }} />
      <span>{name}</span>
    </button>
  );
  return (
    <div class="chips flow-key">
      {picture.changedFrom ? (
        <>
          <small>
            <i style={{ background: accent }} /> {more}
          </small>
          <small>
            <i style={{ background: `repeating-linear-gradient(90deg, ${danger} 0 5px, transparent 5px 8px)` }} />{" "}
            {less}
          </small>
        </>
      ) : (
        colouredProviders(doc.value.edges).map(carrier)
      )}
      {picture.routes?.arcs.some((route) => route.length > 0) && <small>{widestWords(picture)}</small>}
    </div>
  );
}

export function DiscountKey(): JSX.Element {
  const flows = showsFlows(discountScene.picture.value);
  const view = shown.value === "changes" && !flows ? "after" : shown.value;
  const button = (key: typeof view, words: string) => (
    <Button key={key} pressed={view === key} onClick={() => showPlan(key)}>
      {words}
    </Button>
  );
  const outlined =
    view === "before" ? t("where the routes go after", "之后改走的路段") : t("legs given up", "不再使用的路段");
  const { against } = leadOf(findings.value);
  const before = against === "today" ? t("Today", "目前") : t("Before", "之前");
  return (
    <>
      <Clock />
      <div class="legend">
        <div class="segments">
          {button("before", findings.value?.starts_from_own && view !== "own" ? t("Yours", "自定") : before)}
          {button("after", against === "today" ? t("Proposed", "建议方案") : t("After", "之后"))}
          {flows && button("changes", t("Changes", "变化"))}
          {scenarios.value.map(({ id }) => button(id, t(`Case ${id}`, `情形 ${id}`)))}
          {view === "own" && button("own", t("Yours", "自定"))}
        </div>
        <TaskKey flows={<FlowKey />} />
        {view !== "own" && !flows && (
          <LegendRest>
            <small class="trail-key">
              <i class="outline-mark" />
              {outlined}
            </small>
          </LegendRest>
        )}
      </div>
    </>
  );
}
