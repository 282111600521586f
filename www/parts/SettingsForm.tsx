import { Dices } from "lucide-preact";
import type { JSX } from "preact";
import type { Deposit, Options, Settings } from "#pkg/antlane";
import { Button } from "../lib/controls/Button";
import { Choice, Entry, Slider, Toggle } from "../lib/controls/fields";
import { Fold } from "../lib/controls/layout";
import { t, tr } from "../lib/words/language";
import { evaporated, PARAMETERS, type Parameter } from "../lib/words/parameters";
import {
  ALGORITHMS,
  DEPOSITS,
  etaWords,
  hasFormulas,
  type Method,
  methodOf,
  numberIn,
  OWN_COLONY,
  reads,
  TEXTBOOK,
} from "../lib/words/terms";
import { readNumber, requireNumber } from "../state/files/reading";
import { familyOf, fitSettings, sameSettings, whollyFitted } from "../state/run/settings";
import { goOnFromHere } from "../state/run/steering";
import { PRESETS } from "../state/work/examples";
import { Formulas } from "./Formulas";

interface Props {
  settings: Settings;
  /** Rejects if a value is out of range. */
  change: (options: Options) => Promise<void>;
}

/** A fitted figure has more digits than anyone would read. */
const shortened = (value: number | undefined) =>
  value && String(value).length > 10 ? Number(value.toPrecision(5)) : value;

function rhoWords(rho: number): string {
  return t(` ${evaporated(rho)} evaporates, which is the textbook's ρ.`, `挥发 ${evaporated(rho)}，即教科书中的 ρ。`);
}

function ParameterField({
  parameter: { key, name, about, slider },
  settings,
  change,
}: Props & { parameter: Parameter }): JSX.Element {
  return (
    <Entry
      numeric
      label={tr(name)}
      hint={tr(about) + (key === "rho" ? rhoWords(settings.rho) : "")}
      value={shortened(numberIn(settings, key))}
      onCommit={async (text) =>
        change({ [key]: await requireNumber(text, key === "ants" || key === "iterations" ? "count" : "plain") })
      }
    >
      {slider && (
        <Slider
          label={t(`Slide ${key}`, `拖动调整${name.zh}`)}
          range={slider}
          value={settings[key] ?? 0}
          onInput={(value) => change({ [key]: value })}
        />
      )}
    </Entry>
  );
}

export function Presets({ settings, change }: Props): JSX.Element {
  return (
    <div class="field">
      <span>{t("Fitted, or the paper's settings", "自动适配，或论文中的参数")}</span>
      <div class="segments">
        <Button pressed={whollyFitted.value} onClick={() => goOnFromHere().then(fitSettings)}>
          {t("Fitted", "适配")}
        </Button>
        {(settings.colony ? [] : PRESETS).map(({ nodes, options }) => (
          <Button
            key={nodes}
            pressed={sameSettings(settings, { ...settings, ...options })}
            onClick={() => change(options)}
          >
            {t(`${nodes} nodes`, `${nodes} 节点`)}
          </Button>
        ))}
      </div>
    </div>
  );
}

/** Says whose the settings are and what the ants can see, and offers the other η. */
export function EtaLine({ settings, change }: Props): JSX.Element | null {
  if (!reads(methodOf(settings), "heuristic")) return null;
  const isRegret = settings.heuristic === "regret";
  return (
    <p class="eta-line">
      {etaWords(settings)}
      <button type="button" class="plain" onClick={() => change({ heuristic: isRegret ? "price" : "regret" })}>
        {isRegret ? t("Use price", "改用价格") : t("Use regret", "改用遗憾值")}
      </button>
    </p>
  );
}

interface FormProps extends Props {
  choose: (method: Method | "own") => unknown;
  /** Whether the user has a colony of their own to go back to. */
  hasOwn?: boolean;
  offered?: readonly Method[];
  /** The second colony of a race takes its seed and its length from the first. */
  rival?: boolean;
}

export function SettingsForm({
  settings,
  change,
  choose,
  hasOwn,
  offered = Object.keys(ALGORITHMS) as Method[],
  rival,
}: FormProps): JSX.Element {
  const [{ algorithm }, method] = [settings, methodOf(settings)];
  const [isOwn, short] = [hasFormulas(settings), tr(ALGORITHMS[method].short)];
  const fields = (common: boolean) =>
    PARAMETERS.filter(
      ({ key, slider }) =>
        (reads(method, key) || numberIn(settings, key) !== undefined) &&
        !(rival && key === "iterations") &&
        !!slider === common,
    ).map((parameter) => <ParameterField key={parameter.key} {...{ parameter, settings, change }} />);
  const toggle = (key: "local_search" | "lookahead" | "backtrack", label: string, hint: string) =>
    reads(method, key) && (
      <Toggle {...{ label, hint }} checked={settings[key]} onChange={(on) => change({ [key]: on })} />
    );

  return (
    <>
      <Choice<Method | "own">
        label={t("Algorithm", "算法")}
        value={isOwn ? "own" : method}
        options={[
          ...(hasOwn || isOwn ? [["own", tr(OWN_COLONY)] as const] : []),
          ...offered.map(
            (key) =>
              [
                key,
                tr(ALGORITHMS[key].name),
                TEXTBOOK.some((each) => each === key) ? t("From the textbook", "教科书中的蚁群") : undefined,
              ] as const,
          ),
        ]}
        hint={
          isOwn
            ? t(`${short}, with your formulas below.`, `${short}，使用下方你的公式。`)
            : tr(ALGORITHMS[method].about)
        }
        onChange={choose}
      />
      {familyOf(algorithm) === "paper" && !rival && <Presets {...{ settings, change }} />}
      {rival && <EtaLine {...{ settings, change }} />}
      {fields(true)}
      {toggle(
        "local_search",
        t("Local search", "局部搜索"),
        t(
          "Reroutes one task, or a group together, in each iteration's best plan. Choose Routes: local search under the map to see a move.",
          "在每代最好的方案中，为单个任务或一组任务重新选路。在图下方选择“路线：局部搜索”可查看改动。",
        ),
      )}
      {reads(method, "seed") && !rival && (
        <Entry
          numeric
          label={t("Seed", "随机种子")}
          hint={t("The same seed gives the same run, on any computer.", "种子相同，在任何电脑上的运行都相同。")}
          value={settings.seed}
          aside={
            <Button
              icon={Dices}
              kind="quiet"
              label={t("Draw at random", "随机抽取")}
              onClick={() => change({ seed: undefined })}
            />
          }
          onCommit={async (text) => change({ seed: await readNumber(text, "count") })}
        />
      )}
      {ALGORITHMS[method].formulas.length > 0 && <Formulas {...{ settings, change }} />}
      {algorithm !== "exact" && (
        <Fold title={t("More settings", "更多设置")}>
          {fields(false)}
          {toggle(
            "lookahead",
            t("Look ahead", "前瞻"),
            t(
              "Ants avoid edges from which even the fastest way on would be late. Not in the paper.",
              "若从某条边出发即使最快也会超时，蚂蚁就不选它。论文中没有此项。",
            ),
          )}
          {toggle(
            "backtrack",
            t("Step back from dead ends", "遇死路时后退"),
            t(
              "An ant with no way on goes back one node and chooses again. Not in the paper.",
              "无路可走的蚂蚁退回一个节点重新选择。论文中没有此项。",
            ),
          )}
          {reads(method, "deposit") && (
            <Choice<Deposit>
              label={t("Who lays pheromone", "由谁释放信息素")}
              hint={t(
                "If every ant does, the popular edges win rather than the good ones.",
                "若每只蚂蚁都释放，胜出的是走得多的边，而不是好的边。",
              )}
              value={settings.deposit}
              options={Object.entries(DEPOSITS).map(([key, name]) => [key as Deposit, tr(name)])}
              onChange={(deposit) => change({ deposit })}
            />
          )}
        </Fold>
      )}
    </>
  );
}
