// Offers to put places that have only names on the map.
import { useSignal } from "@preact/signals";
import { MapPin } from "lucide-preact";
import type { JSX } from "preact";
import type { InstanceFile } from "#pkg/antlane";
import type { City } from "../../instance/gazetteer";
import { Button } from "../../lib/controls/Button";
import { Choice, Entry } from "../../lib/controls/fields";
import { both, language, t } from "../../lib/words/language";
import { Dialog } from "../../parts/Dialog";
import { towns } from "../../state/files/recipes";
import { complain } from "../../state/notices";
import { closeDialog, showDialog } from "../../state/view/dialog";
import { doc, edit } from "../../state/work/workspace";

const MOST_ASKED = 100;

function cityWords({ name, region, country, lat, lon }: City): string {
  const where = [name, region, new Intl.DisplayNames(language.value, { type: "region" }).of(country)].filter(Boolean);
  return `${where.join(", ")} (${lat.toFixed(1)}, ${lon.toFixed(1)})`;
}

type Gazetteer = typeof import("../../instance/gazetteer");

function PlacingDialog({ locate, isTown }: Gazetteer): JSX.Element {
  const typed = useSignal<ReadonlyMap<string, string>>(new Map());
  const given = new Map([...towns.value, ...typed.value]);
  const names = doc.value.nodes.map(({ id }) => id);
  const townOf = (name: string) => given.get(name) || name;
  const found = new Map(locate(names.map(townOf)).map((cities, node) => [names[node] ?? "", cities]));
  const chosen = useSignal<ReadonlyMap<string, number>>(new Map());
  const cityOf = (name: string) => found.get(name)?.[chosen.value.get(name) ?? 0];
  const missing = names.filter((name) => !cityOf(name) || typed.value.has(name));
  const ambiguous = [...found].filter(([name, cities]) => cities.length > (isTown(townOf(name)) ? 1 : 0));
  const [placed, all] = [names.filter(cityOf).length, names.length];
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
      {ambiguous.length > 0 && <h3>{t("Check these", "请核对")}</h3>}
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
          {missing.slice(0, MOST_ASKED).map((name) => (
            <Entry
              key={name}
              label={name}
              value={typed.value.get(name)}
              placeholder={t("A town nearby", "附近的城市")}
              onCommit={(town) => {
                typed.value = new Map(typed.value).set(name, town);
                chosen.value = new Map(chosen.value).set(name, 0);
              }}
            />
          ))}
          <p class="hint">
            {t(
              "Any that has no town is drawn in a dashed ring, near the places that it is linked to. Drag it, or give its coordinates in Edit.",
              "未指定城市的地点将以虚线圈标出，画在相连地点的附近。可拖动，或在“编辑”页填写坐标。",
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
    showDialog(<PlacingDialog {...(await import("../../instance/gazetteer"))} />);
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
