import { useComputed } from "@preact/signals";
import { Minimize, Presentation, SlidersHorizontal } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { useTopOfPanel } from "../lib/controls/hooks";
import { Around } from "../lib/surroundings";
import { t } from "../lib/words/language";
import { Headline, OptimumFigure } from "../parts/Headline";
import { saveAbout } from "../state/files/save";
import { saveTable } from "../state/files/sheets";
import { optimum } from "../state/plan/optimum";
import { racing } from "../state/run/player";
import { dialog } from "../state/view/dialog";
import { selectedEdges, tab } from "../state/view/focus";
import { boldness, palette } from "../state/view/look";
import { isEmbedded, present, presenting, showConsole, withConsole } from "../state/view/presenting";
import { origin } from "../state/work/workspace";
import { following } from "../tabs/learn/follow";
import { course } from "../tabs/learn/lesson";
import { Console } from "../tabs/run/Console";
import { DropZone } from "./DropZone";
import { Header } from "./Header";
import { Notices } from "./Notices";
import { openFiles } from "./openFiles";
import { Transport } from "./Transport";
import { job, TabList } from "./tabs";
import { Views } from "./Views";

/** Every tab has the same canvas, so the view stays as the user left it. */
function Stage(): JSX.Element {
  const { scene, Over, Under, Above, Beside, instead } = job.value;
  return (
    instead?.() ?? (
      <>
        {Above && <Above />}
        <div class="stage-body">
          <div class="stage-canvas">
            <Views scene={scene} paired={racing.value && !!scene.frame && !following.value}>
              {Over && <Over />}
            </Views>
            <Under />
          </div>
          {Beside && <Beside />}
        </div>
      </>
    )
  );
}

function PresentButton(): JSX.Element {
  const label = presenting.value ? t("Stop presenting", "退出演示") : t("Present", "演示");
  const toggle = () => {
    // However it was pressed, Space must now play and not press it again.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    present();
  };
  return (
    <div class="buttons fixed">
      {presenting.value && (
        <Button
          icon={SlidersHorizontal}
          kind="quiet"
          label={t("Settings and chart", "设置与图表")}
          pressed={withConsole.value}
          onClick={() => showConsole(!withConsole.value)}
        />
      )}
      <Button
        icon={presenting.value ? Minimize : Presentation}
        kind="quiet"
        class="present"
        label={label}
        onClick={toggle}
      />
    </div>
  );
}

export function App(): JSX.Element {
  const around = useComputed(() => ({ palette: palette.value, boldness: boldness.value, saveAbout, saveTable }));
  return (
    <Around.Provider value={around.value}>
      <Page />
    </Around.Provider>
  );
}

function Page(): JSX.Element {
  const { Panel, Figures, scene, instead } = job.value;
  const bare = isEmbedded() || presenting.value;
  // A lesson or a followed ant has words that the stage cannot do without.
  const withPanel = !bare || (tab.value === "learn" && (course.value !== undefined || following.value));
  const isSteering = presenting.value && (withConsole.value || selectedEdges.value.size === 1);
  const withSide = withPanel || isSteering;
  // What is said of a new instance is at the top of the panel.
  const panel = useTopOfPanel<HTMLDivElement>(origin.value);
  const showsRun = tab.value !== "discounts" && !instead?.();
  return (
    <div
      class={[
        "app",
        bare && "bare",
        !withSide && "stage-only",
        tab.value === "learn" && "learning",
        following.value && "following",
      ]
        .filter(Boolean)
        .join(" ")}
    >
      {bare ? <h1 class="unseen">Antlane</h1> : <Header />}
      <main class="stage">
        <div class="stage-top">
          {Figures ? <Figures /> : showsRun ? <Headline /> : <OptimumFigure found={optimum.value} />}
          {scene.frame && <PresentButton />}
        </div>
        <Stage />
        {showsRun && <Transport />}
      </main>
      {withSide && (
        <aside class="side" aria-label={t("Side panel", "侧栏")}>
          {!bare && <TabList />}
          <div
            key={tab.value}
            ref={panel}
            id="panel"
            class="panel"
            {...(!bare && { role: "tabpanel", "aria-labelledby": `tab-${tab.value}` })}
          >
            {withPanel && <Panel />}
            {isSteering && <Console />}
          </div>
        </aside>
      )}
      {dialog.value}
      <Notices />
      <DropZone onFiles={openFiles} />
    </div>
  );
}
