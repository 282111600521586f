import { computed } from "@preact/signals";

import type { ComponentChildren, JSX } from "preact";
import { money, NONE } from "../lib/words/figures";
import { t } from "../lib/words/language";
import { colonyName, colonyPen } from "../parts/colonies";
import { Ramp } from "../parts/Legend";
import { NetworkView } from "../parts/NetworkView";
import { places, type Scene, scalesAreShared, sceneOf } from "../parts/scene";
import type { Colony } from "../state/run/colony";
import { gapWords } from "../state/run/hindsight";
import { colony, rival } from "../state/run/player";
import { isRivalAlone } from "../state/run/race";
import { doc } from "../state/work/workspace";

import { sideMeasure } from "../tabs/learn/LessonStage";
import { course } from "../tabs/learn/lesson";

const rivalScene: Scene = { ...sceneOf(rival), still: () => course.value?.page === 0 };

/** On a phone, two such networks have more room above each other than side by side. */
const isWide = computed(() => {
  const [across, down] = [0, 1].map((axis) => {
    const all = places.value.map((place) => place[axis] ?? 0);
    return Math.max(...all) - Math.min(...all);
  });
  return (across ?? 0) > 1.25 * (down ?? 0);
});

function Caption({ of, place }: { of: Colony; place: number }): JSX.Element {
  const { colour, dashes } = colonyPen(place);
  const gap = place === 1 && isRivalAlone.value ? NONE : gapWords(of.frame.value);
  const measure = sideMeasure(of.frame.value);
  return (
    <div class="contender">
      <p class="caption">
        <svg class="task-mark" viewBox="0 0 24 6" aria-hidden="true">
          <path d="M1 3h22" stroke={colour} stroke-width="3" stroke-linecap="round" stroke-dasharray={dashes} />
        </svg>
        <strong>{colonyName(place)}</strong>
        {!measure && (
          <>
            <small>{t("best", "最好")}</small>
            <b>{money(of.frame.value?.snapshot.best?.cost, doc.value)}</b>
            {gap !== NONE && <small>{gap === "0%" ? t("optimal", "最优") : `+${gap}`}</small>}
          </>
        )}
      </p>
      {measure}
    </div>
  );
}

export function Views({
  scene,
  paired,
  children,
}: {
  scene: Scene;
  paired: boolean;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class={paired ? `stage-views paired${isWide.value ? " wide" : ""}` : "stage-views"}>
      <div class="view">
        {paired && <Caption of={colony} place={0} />}
        <NetworkView scene={scene}>{children}</NetworkView>
        {paired && !scalesAreShared.value && <Ramp frame={colony.frame.value} />}
      </div>
      {paired && (
        <div class="view">
          <Caption of={rival} place={1} />
          <NetworkView scene={rivalScene} />
          {!scalesAreShared.value && <Ramp frame={rival.frame.value} />}
        </div>
      )}
    </div>
  );
}
