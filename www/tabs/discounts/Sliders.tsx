import type { JSX } from "preact";
import type { Discount } from "#pkg/antlane";
import { Plot } from "../../drawing/Plot";
import { Button } from "../../lib/controls/Button";
import { Choice, Slider } from "../../lib/controls/fields";
import { percent } from "../../lib/words/figures";
import { t } from "../../lib/words/language";
import { PoolingSwitches } from "../../parts/Pooling";

import { palette } from "../../state/view/look";
import { docOnTrial, poolingOnTrial, tryPooling } from "./pooling";
import {
  areTermsMixed,
  chooseScope,
  forgetTerms,
  isOnTrial,
  keepTerms,
  providers,
  scope,
  sharesPaid,
  terms,
  topRate,
  tryTerms,
} from "./terms";

function PricePlot(): JSX.Element {
  const shares = sharesPaid();
  return (
    <Plot
      label={t("The price paid against the number of loads", "实付价格随货物批数的变化")}
      height={80}
      x={{
        domain: [0.9, shares.length + 0.1],
        ticks: shares.map((_, place) => place + 1),
        title: t("Loads on a lane", "同一线路上的批数"),
      }}
      y={{ domain: [0, 1.15], ticks: [], title: t("% of list price", "各付标价的百分比") }}
    >
      {(x, y) =>
        shares.map((share, place) => (
          <g key={place} transform={`translate(${x(place + 1)} ${y(share)})`}>
            <rect
              x={(x(0) - x(0.7)) / 2}
              width={x(0.7) - x(0)}
              height={y(0) - y(share)}
              rx="2"
              fill={palette.value.edge}
            />
            <text y="-3" text-anchor="middle" font-size="9.5" fill={palette.value.ink}>
              {share !== shares[place - 1] && Math.round(100 * share)}
            </text>
          </g>
        ))
      }
    </Plot>
  );
}

export function Sliders(): JSX.Element {
  const slider = (key: keyof Discount, label: string, most: number) => (
    <div class="field">
      <span>{label}</span>
      <b>{areTermsMixed.value ? t("varies", "不一") : percent(terms.value[key], 1)}</b>
      <Slider
        label={label}
        spoken={percent(terms.value[key], 1)}
        range={[0, most, 0.01]}
        value={terms.value[key]}
        onInput={(value) => tryTerms({ [key]: value })}
      />
    </div>
  );
  const untouched = !isOnTrial.value;
  return (
    <>
      <PoolingSwitches doc={docOnTrial.value} pooling={poolingOnTrial.value} onChange={tryPooling} />
      {providers.value.length > 0 && (
        <Choice
          label={t("Try other terms from", "试算折扣的对象")}
          value={providers.value.indexOf(scope.value ?? "")}
          options={[
            [-1, t("Every carrier", "所有承运商")],
            ...providers.value.map((provider, place) => [place, provider] as const),
          ]}
          onChange={(place) => chooseScope(providers.value[place])}
        />
      )}
      <div class="sliders">
        <div>
          {slider("rate", t("Off per extra load", "每多一批货减"), topRate.value)}
          {slider("floor", t("Price floor", "价格下限"), 1)}
        </div>
        <PricePlot />
      </div>
      {areTermsMixed.value && (
        <p class="hint">
          {t(
            "Some lanes have terms of their own. Moving a slider gives them all the same rate and floor.",
            "部分线路另有折扣。移动滑块后，它们将使用相同的折扣率和下限。",
          )}
        </p>
      )}
      <div class="segments">
        <Button disabled={untouched} onClick={forgetTerms}>
          {t("Back to the saved terms", "恢复已保存的折扣")}
        </Button>
        <Button disabled={untouched} onClick={keepTerms}>
          {t("Keep these terms", "采用这些折扣")}
        </Button>
      </div>
    </>
  );
}
