// Offers to put places that have only names on the map.
import { useSignal } from "@preact/signals";
import { MapPin } from "lucide-preact";
import type { JSX } from "preact";
import type { InstanceFile } from "#pkg/antlane";
import type { City } from "../../instance/gazetteer";
import { Button } from "../../lib/controls/Button";
import { Choice } from "../../lib/controls/fields";
import { both, language, t } from "../../lib/words/language";
import { Dialog } from "../../parts/Dialog";
import { complain } from "../../state/notices";
import { closeDialog, showDialog } from "../../state/view/dialog";
import { doc, edit } from "../../state/work/workspace";

function cityWords({ name, region, country, lat, lon }: City): string {
  const where = [name, region, new Intl.DisplayNames(language.value, { type: "region" }).of(country)].filter(Boolean);
  return `${where.join(", ")} (${lat.toFixed(1)}, ${lon.toFixed(1)})`;
}

function PlacingDialog({ found }: { found: ReadonlyMap<string, City[]> }): JSX.Element {
  const chosen = useSignal<ReadonlyMap<string, number>>(new Map());
  const cityOf = (name: string) => found.get(name)?.[chosen.value.get(name) ?? 0];
  const having = (test: (count: number) => boolean) => [...found].filter(([, cities]) => test(cities.length));
  const [missing, ambiguous] = [having((count) => count === 0), having((count) => count > 1)];
  const [placed, all] = [found.size - missing.length, found.size];
  const withCities = (now: InstanceFile): InstanceFile => ({
    ...now,
    nodes: now.nodes.map((node) => {
      const city = cityOf(node.id);
      return city ? { ...node, lat: city.lat, lon: city.lon } : node;
    }),
  });
  const place = () => {
    closeDialog();
    return edit(both("place on the map", "定位到地图"), withCities, "none");
  };
  const action = (
    <Button kind="primary" disabled={placed === 0} onClick={place}>
      {t("Place them", "定位")}
    </Button>
  );
  return (
    <Dialog title={t("Place on a map", "定位到地图")} actions={action}>
      <p class="verdict">{t(`${placed} of ${all} places were found.`, `${all} 个地点中找到 ${placed} 个。`)}</p>
      {ambiguous.length > 0 && <h3>{t("Several cities have these names", "以下名称对应多个城市")}</h3>}
      {ambiguous.map(([name, cities]) => (
        <Choice
          key={name}
          label={name}
          value={chosen.value.get(name) ?? 0}
          options={[
            ...cities.map((city, place) => [place, cityWords(city)] as const),
            [-1, t("None of these", "都不是")],
          ]}
          onChange={(place) => {
            chosen.value = new Map(chosen.value).set(name, place);
          }}
        />
      ))}
      {missing.length > 0 && (
        <>
          <h3>{t("Not found", "未找到")}</h3>
          <p>{missing.map(([name]) => name).join(", ")}</p>
          <p class="hint">
            {t(
              "These are drawn in a dashed ring, near the places that they are linked to. Drag them, or give their coordinates in Edit.",
              "它们将以虚线圈标出，画在相连地点的附近。可拖动，或在“编辑”页填写坐标。",
            )}
          </p>
        </>
      )}
      <p class="hint">
        {t(
          "Cities of 30,000 people or more and the seats of districts, from GeoNames (creativecommons.org/licenses/by/4.0). The list is built in: nothing is sent.",
          "人口 3 万以上的城市及行政中心，来自 GeoNames（creativecommons.org/licenses/by/4.0）。列表为内置，不会发送任何数据。",
        )}
      </p>
    </Dialog>
  );
}

async function offer(): Promise<void> {
  try {
    const [{ locate }, names] = [await import("../../instance/gazetteer"), doc.value.nodes.map(({ id }) => id)];
    showDialog(<PlacingDialog found={new Map(locate(names).map((cities, node) => [names[node] ?? "", cities]))} />);
  } catch (error) {
    complain("open", both("The list of cities did not load.", "城市列表未能加载。"), error);
  }
}

export function PlacingOffer(): JSX.Element | null {
  const { nodes } = doc.value;
  if (nodes.length < 2 || nodes.some(({ x, lat }) => (x ?? lat) !== undefined)) return null;
  return (
    <Button icon={MapPin} class="placing" onClick={offer}>
      {t("Place on a map…", "定位到地图…")}
    </Button>
  );
}
