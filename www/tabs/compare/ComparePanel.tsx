import { Download, FlaskConical } from "lucide-preact";
import type { JSX } from "preact";
import type { Algorithm } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { Choice, Entry, Toggle } from "../../lib/controls/fields";
import { Section, Working } from "../../lib/controls/layout";
import { refusal } from "../../lib/problems";
import { both, t, tr } from "../../lib/words/language";
import { requireNumber } from "../../lib/words/numbers";
import { PARAMETERS, type ParameterKey } from "../../lib/words/parameters";
import { ALGORITHMS } from "../../lib/words/terms";
import { Presets } from "../../parts/SettingsForm";
import { Unproven } from "../../parts/Yardstick";
import { fileName } from "../../state/files/save";
import { saveCsv } from "../../state/files/sheets";
import { changeSettings, familyOf, resolve, settings } from "../../state/run/settings";
import { doc, solvable } from "../../state/work/workspace";
import { cancel, design, type Results, redesign, results, running, start, taking } from "./experiment";

const MOST_RUNS = 1000;
const MOST_VALUES = 20;
const ORDER: Algorithm[] = ["ga", "aco", "daco", "mmas", "enumeration", "exact"];
const SWEEPS: Partial<Record<ParameterKey, number[]>> = {
  alpha: [0, 1, 3, 6, 9, 15],
  beta: [0, 1, 3, 6, 10],
  rho: [0.5, 0.7, 0.8, 0.9, 0.99],
  delta: [0, 3, 10, 30, 100],
  q: [0.5, 2, 8, 30],
  ants: [10, 25, 50, 100, 200],
};

function setRuns(text: string): void {
  const runs = requireNumber(text);
  if (!Number.isInteger(runs) || runs < 1 || runs > MOST_RUNS) {
    throw refusal(
      both(`${runs} is out of range.`, `${runs} 超出范围。`),
      both(`Enter a whole number from 1 to ${MOST_RUNS}.`, `请输入 1 到 ${MOST_RUNS} 之间的整数。`),
    );
  }
  redesign({ runs });
}

async function setValues(key: ParameterKey, text: string): Promise<void> {
  const values = [
    ...new Set(
      text
        .trim()
        .split(/[\s;，；、]+|,\s+/)
        .map(requireNumber),
    ),
  ].sort((a, b) => a - b);
  if (values.length > MOST_VALUES)
    throw refusal(
      both("There are too many values.", "取值过多。"),
      both(`Enter up to ${MOST_VALUES}.`, `最多 ${MOST_VALUES} 个。`),
    );
  await Promise.all(values.map((value) => resolve({ [key]: value })));
  redesign({ sweep: { key, values } });
}

function saveTable({ entrants, design: { sweep } }: Results): Promise<void> {
  const figures = ["runs", "runs_with_plan", "best", "worst", "mean", "std_dev", "gap", "seconds"] as const;
  const rows = entrants.map(({ settings, value, summary }) => [
    settings.algorithm,
    ...(sweep ? [value] : []),
    ...figures.map((key) => summary?.[key]),
  ]);
  return saveCsv(fileName(doc.peek(), "-comparison.csv"), [
    ["algorithm", ...(sweep ? [sweep.key] : []), ...figures],
    ...rows,
  ]);
}

function saveRuns({ entrants, design: { sweep } }: Results): Promise<void> {
  const rows = entrants.flatMap(({ settings, value, trials }) =>
    trials.map(({ seed, cost, seconds }) => [settings.algorithm, ...(sweep ? [value] : []), seed, cost, seconds]),
  );
  return saveCsv(fileName(doc.peek(), "-runs.csv"), [
    ["algorithm", ...(sweep ? [sweep.key] : []), "seed", "cost", "seconds"],
    ...rows,
  ]);
}

function Sweep(): JSX.Element {
  const { sweep } = design.value;
  const offered = PARAMETERS.filter(({ key }) => key in SWEEPS).map(({ key, name }) => [key, tr(name)] as const);
  return (
    <>
      <Choice<ParameterKey | "">
        label={t("Sweep", "参数扫描")}
        value={sweep?.key ?? ""}
        options={[["", t("No parameter", "不扫描")], ...offered]}
        onChange={(key) => redesign({ sweep: key ? { key, values: SWEEPS[key] ?? [] } : undefined })}
      />
      {sweep && (
        <Entry
          label={t("Values", "取值")}
          hint={t(
            "With spaces between. Algorithms without this parameter sit out.",
            "以空格分隔。没有该参数的算法不参加。",
          )}
          value={sweep.values.join(" ")}
          onCommit={(text) => setValues(sweep.key, text)}
        />
      )}
    </>
  );
}

export function ComparePanel(): JSX.Element {
  const [{ algorithms, runs }, shown, now] = [design.value, results.value, settings.value];
  return (
    <>
      <Section title={t("The paper's experiment", "论文中的实验")}>
        <p class="hint">
          {t(
            "One run may be lucky. This runs each algorithm with seeds 1, 2, 3… under its settings from the Run tab.",
            "单次运行可能只是运气。这里按“运行”页中的设置，用种子 1、2、3… 多次运行每种算法。",
          )}
        </p>
        <fieldset class="checks">
          <legend>{t("Algorithms", "参加的算法")}</legend>
          {ORDER.map((algorithm) => (
            <Toggle
              key={algorithm}
              label={tr(ALGORITHMS[algorithm].short)}
              checked={algorithms.includes(algorithm)}
              onChange={(on) =>
                redesign({ algorithms: ORDER.filter((each) => (each === algorithm ? on : algorithms.includes(each))) })
              }
            />
          ))}
        </fieldset>
        <Entry numeric label={t("Runs of each", "每种算法的运行次数")} value={runs} onCommit={setRuns} />
        {now && familyOf(now.algorithm) === "paper" && <Presets settings={now} change={changeSettings} />}
        <Sweep />
        {running.value ? (
          <Working done={shown?.done ?? 0} total={shown?.total ?? 1} onCancel={cancel} />
        ) : (
          <Button
            kind="primary"
            icon={FlaskConical}
            disabled={!solvable.value || taking(design.value).length === 0}
            onClick={start}
          >
            {t("Run the experiment", "开始实验")}
          </Button>
        )}
        <Unproven />
      </Section>
      {shown && !running.value && (
        <Section title={t("Take it away", "导出")}>
          <div class="buttons">
            <Button icon={Download} onClick={() => saveTable(shown)}>
              {t("Table as CSV", "汇总表 CSV")}
            </Button>
            <Button icon={Download} onClick={() => saveRuns(shown)}>
              {t("Every run as CSV", "每次运行 CSV")}
            </Button>
          </div>
        </Section>
      )}
    </>
  );
}
