// An edge's tariff: a table of bands, and what they charge for each weight.

import { Plus, X } from "lucide-preact";
import type { JSX } from "preact";
import { type Band, type Edge, type InstanceFile, tariffPrices } from "#pkg/antlane";
import { Plot } from "../../drawing/Plot";
import { BAND_TITLES } from "../../instance/fields";
import { mapFigures, typicalFigure } from "../../instance/figures";
import { figureFor, indexById } from "../../instance/read";
import { patched } from "../../instance/records";
import { nextBand, usualDemand, withEdge } from "../../instance/tariffs";
import { isPooled } from "../../instance/terms";
import { Button } from "../../lib/controls/Button";
import { Entry, Toggle } from "../../lib/controls/fields";
import { titled } from "../../lib/words/figures";
import { both, t, tr } from "../../lib/words/language";
import { listPricesOn } from "../../parts/tariffPrices";
import { readNumber } from "../../state/files/reading";
import { palette } from "../../state/view/look";
import { change, doc, edit } from "../../state/work/workspace";

const SAMPLES = 100;

const changing = (id: string) => both(`change ${id}`, `修改 ${id}`);

const columns = () => Object.entries(BAND_TITLES).map(([key, title]) => [key as keyof Band, tr(title)] as const);

const edgeIn = (now: InstanceFile, id: string) => now.edges[indexById(now.edges).get(id) ?? -1];

/** A task of the usual weight pays what it did, none travels free, and one that was not carried still is not. */
function pricedByWeight(now: InstanceFile, id: string): InstanceFile {
  const cost = edgeIn(now, id)?.cost;
  const carried = now.tasks.filter((task) => figureFor(cost, task.id) !== null);
  const [fee = 0, ...others] = new Set([
    ...carried.map((task) => figureFor(cost, task.id) ?? 0),
    typicalFigure(cost) ?? 0,
  ]);
  // Prices that differ from task to task cannot become one rate. They stay, and the rate is added to them.
  if (others.length > 0 || cost === null) return withEdge(now, id, () => ({ tariff: [{ rate: 0 }] }));
  const rate = Number((fee / usualDemand(now)).toPrecision(4));
  const band = carried.every(({ demand }) => demand) ? { rate } : { rate, minimum: fee };
  const barred = carried.length < now.tasks.length ? mapFigures(cost, (figure) => figure && 0) : undefined;
  return withEdge(now, id, () => ({ cost: barred, tariff: [band] }));
}

/** Replaces the tariff by fixed prices. Each task pays what it paid when it travelled alone. */
function pricedByTask(now: InstanceFile, id: string): InstanceFile {
  const edge = edgeIn(now, id);
  if (!edge) return now;
  const tasks = now.tasks.length > 0 ? now.tasks : [{ id: "any", from: "", to: "", demand: 1 }];
  const listed = listPricesOn(edge, tasks);
  const prices = tasks.map((task, index) => {
    const price = listed[index] ?? 0;
    return [task.id, price === Infinity ? null : Number(price.toPrecision(12))] as const;
  });
  const [single = null, ...others] = new Set(prices.map(([, price]) => price));
  return withEdge(now, id, () => ({
    cost: others.length > 0 ? Object.fromEntries(prices) : single,
    tariff: undefined,
    pooled: undefined,
  }));
}

function TariffPlot({ bands }: { bands: Band[] }): JSX.Element {
  const breaks = bands.flatMap(({ min = 0, max = 0, per = 0 }) => [min, max, 2 * per]);
  const heaviest = 1.25 * Math.max(usualDemand(doc.value), ...breaks);
  const weights = Array.from({ length: SAMPLES + 1 }, (_, step) => (step * heaviest) / SAMPLES);
  const prices = [...tariffPrices(bands, Float64Array.from(weights))].map((price) =>
    price < Infinity ? price : undefined,
  );
  const name = t("Price against weight", "价格随重量的变化");
  return (
    <Plot
      plain
      label={name}
      height={110}
      x={{ domain: [0, heaviest], title: titled(t("Weight", "重量"), doc.value.demand_unit) }}
      y={{
        domain: [0, Math.max(0, ...prices.map((price) => price ?? 0)) || 1],
        nice: true,
        title: titled(t("Price", "价格"), doc.value.currency),
      }}
      series={[{ name, colour: palette.value.accent, samples: weights.map((weight, at) => [weight, prices[at]]) }]}
    />
  );
}

function Bands({ edge, bands }: { edge: Edge; bands: Band[] }): JSX.Element {
  const rebanded = (next: (bands: Band[]) => Band[]) => (now: InstanceFile) =>
    withEdge(now, edge.id, ({ tariff = [] }) => ({ tariff: next(tariff) }));
  const reband = (next: (bands: Band[]) => Band[]) => () => edit(changing(edge.id), rebanded(next));
  const set = (place: number, key: keyof Band, value: number | undefined) =>
    change(
      changing(edge.id),
      rebanded((all) => all.map((band, at) => (at === place ? patched(band, { [key]: value }) : band))),
    );
  return (
    <div class="bands">
      <div aria-hidden="true">
        {columns().map(([key, title]) => (
          <small key={key}>{title}</small>
        ))}
      </div>
      {bands.map((band, place) => (
        <div key={`${edge.id} ${place}`}>
          {columns().map(([key, title]) => (
            <Entry
              numeric
              key={key}
              label={t(`Band ${place + 1}: ${title}`, `第 ${place + 1} 档：${title}`)}
              value={band[key]}
              onCommit={async (text) =>
                set(
                  place,
                  key,
                  await readNumber(text, ["min", "max", "per"].includes(key) ? "weight" : "money", doc.value),
                )
              }
            />
          ))}
          <Button
            icon={X}
            kind="quiet"
            disabled={bands.length === 1}
            label={t(`Remove band ${place + 1}`, `删除第 ${place + 1} 档`)}
            onClick={reband((all) => all.filter((_, at) => at !== place))}
          />
        </div>
      ))}
      <Button icon={Plus} onClick={reband((all) => [...all, nextBand(doc.peek(), all)])}>
        {t("Add a band", "添加一档")}
      </Button>
    </div>
  );
}

export function Tariff({ edge }: { edge: Edge }): JSX.Element {
  const { id, tariff } = edge;
  const pool = (pooled: boolean) => change(changing(id), (now) => withEdge(now, id, () => ({ pooled })));
  return (
    <>
      <Toggle
        label={t("Price by weight", "按重量计价")}
        checked={!!tariff}
        onChange={(on) => change(changing(id), (now) => (on ? pricedByWeight : pricedByTask)(now, id))}
      />
      {tariff && (
        <>
          <Bands edge={edge} bands={tariff} />
          <p class="hint">
            {t(
              "The cheapest band with room applies; a lighter load is billed as its “From”. With “Per”, the rate is for each truck that holds so much. Any cost above is added for each task.",
              "取能容纳该重量的最便宜一档；较轻的货物按“起始”重量计费。填写“每车”后，费率按该载重的整车计。上方的费用另按任务收取。",
            )}
          </p>
          <TariffPlot bands={tariff} />
          <Toggle
            label={t("Pool the loads on this edge", "此边拼货")}
            checked={isPooled(doc.value, edge)}
            onChange={pool}
          />
        </>
      )}
    </>
  );
}
