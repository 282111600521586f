// The page's jobs: what each puts in the side panel and on the stage.
import type { ComponentType, JSX } from "preact";
import type { Text } from "#pkg/antlane";
import { both, t, tr } from "../lib/words/language";
import { RunKey } from "../parts/Legend";
import { runScene, type Scene } from "../parts/scene";
import { showTab, type Tab, tab } from "../state/view/focus";
import { ComparePanel } from "../tabs/compare/ComparePanel";
import { COMPARE_REACTIONS, results } from "../tabs/compare/experiment";
import { Report } from "../tabs/compare/Report";
import { DISCOUNT_REACTIONS, DiscountsPanel } from "../tabs/discounts/DiscountsPanel";
import { PlacingOffer } from "../tabs/discounts/Placing";
import { OpenReport, ReportList } from "../tabs/discounts/reports/Reports";
import { DiscountFigures, DiscountKey } from "../tabs/discounts/Stage";
import { discountScene } from "../tabs/discounts/scene";
import { EDIT_REACTIONS } from "../tabs/edit/actions";
import { EditPanel } from "../tabs/edit/EditPanel";
import { editScene } from "../tabs/edit/scene";
import { EditOverlay, EditTools } from "../tabs/edit/Toolbar";
import { runField } from "../tabs/learn/field";
import { FOLLOW_REACTIONS } from "../tabs/learn/follow";
import { BesideLesson, LearnFigures, LearnKey, LearnPanel, learnScene } from "../tabs/learn/LearnPanel";
import { endLessonElsewhere } from "../tabs/learn/lesson";
import { RunPanel } from "../tabs/run/RunPanel";
import { Welcome } from "./Welcome";

interface Job {
  title: Text;
  Panel: ComponentType;
  scene: Scene;
  /** What lies over the canvas, and under it. */
  Over?: ComponentType;
  Under: ComponentType;
  /** What shares the main area with it, and what chooses that. */
  Beside?: ComponentType;
  Above?: ComponentType;
  /** Its own headline figures. */
  Figures?: ComponentType;
  /** What takes the canvas's place, if anything does. */
  instead?: () => JSX.Element | undefined;
}

export const TABS: Record<Tab, Job> = {
  run: {
    title: both("Run", "运行"),
    Panel: () => (
      <>
        <Welcome />
        <RunPanel />
      </>
    ),
    scene: runScene,
    Under: RunKey,
  },
  learn: {
    title: both("Learn", "学习"),
    Panel: LearnPanel,
    scene: learnScene,
    Under: LearnKey,
    Figures: LearnFigures,
    Beside: BesideLesson,
  },
  edit: {
    title: both("Edit", "编辑"),
    Panel: EditPanel,
    scene: editScene,
    Over: EditOverlay,
    Under: EditTools,
  },
  discounts: {
    title: both("Discounts", "折扣"),
    Panel: DiscountsPanel,
    scene: discountScene,
    Over: PlacingOffer,
    Under: DiscountKey,
    Above: ReportList,
    Beside: OpenReport,
    Figures: DiscountFigures,
  },
  compare: {
    title: both("Compare", "比较"),
    Panel: ComparePanel,
    scene: runScene,
    Under: RunKey,
    instead: () => results.value && <Report results={results.value} />,
  },
};

export const TAB_REACTIONS = [
  ...FOLLOW_REACTIONS,
  endLessonElsewhere,
  runField,
  ...EDIT_REACTIONS,
  ...DISCOUNT_REACTIONS,
  ...COMPARE_REACTIONS,
];

const KEYS = Object.keys(TABS) as Tab[];

export function TabList(): JSX.Element {
  const onKeyDown = (event: KeyboardEvent) => {
    const now = KEYS.indexOf(tab.value);
    const place = { ArrowLeft: now - 1, ArrowRight: (now + 1) % KEYS.length, Home: 0, End: -1 }[event.key];
    if (place === undefined) return;
    event.preventDefault();
    showTab(KEYS.at(place) ?? tab.value);
    document.getElementById(`tab-${tab.value}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={t("Jobs", "功能")} onKeyDown={onKeyDown}>
      {KEYS.map((key) => {
        const { title } = TABS[key];
        return (
          <button
            key={key}
            id={`tab-${key}`}
            type="button"
            role="tab"
            aria-selected={tab.value === key}
            aria-controls="panel"
            tabIndex={tab.value === key ? 0 : -1}
            onClick={() => showTab(key)}
          >
            {tr(title)}
          </button>
        );
      })}
    </div>
  );
}
