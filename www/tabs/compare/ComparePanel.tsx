import { Download, FlaskConical } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../../lib/controls/Button";
import { Choice, Entry, Toggle } from "../../lib/controls/fields";
import { Section, Working } from "../../lib/controls/layout";
import { refusal } from "../../lib/problems";
import { both, t, tr } from "../../lib/words/language";
import { evaporated, PARAMETERS, type ParameterKey } from "../../lib/words/parameters";
import { ALGORITHMS, type Method, OWN_COLONY, TEXTBOOK } from "../../lib/words/terms";
import { Presets } from "../../parts/SettingsForm";
import { Unproven } from "../../parts/Yardstick";
import { requireNumber } from "../../state/files/reading";
import { saveTable } from "../../state/files/sheets";
import { changeSettings, familyOf, ownColony, resolve, settings } from "../../state/run/settings";
import { solvable } from "../../state/work/workspace";
import {
  type Contender,
  cancel,
  design,
  redesign,
  results,
  running,
  runsTable,
  standingsTable,
  start,
  taking,
} from "./experiment";

const MOST_RUNS = 1000;
const MOST_VALUES = 20;
const MOST_EVALUATIONS = 1_000_000;
const OURS: Method[] = ["ga", "aco", "daco", "mmas", "enumeration", "exact"];
const ORDER: Contender[] = [...OURS, ...TEXTBOOK, "own"];
const [USUAL_TUNING, MOST_TUNING] = [20, 1000];
const SWEEPS: Partial<Record<ParameterKey, number[]>> = {
  alpha: [0, 1, 3, 6, 9, 15],
  beta: [0, 1, 3, 6, 10],
  rho: [0.5, 0.7, 0.8, 0.9, 0.99],
  delta: [0, 3, 10, 30, 100],
  q: [0.5, 2, 8, 30],
  ants: [10, 25, 50, 100, 200],
};

async function countIn(text: string, most: number): Promise<number> {
  const count = await requireNumber(text, "count");
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  throw refusal(
    both(`${count} is out of range.`, `${count} 超出范围。`),
    both(`Enter a whole number from 1 to ${most}.`, `请输入 1 到 ${most} 之间的整数。`),
  );
}

async function setValues(which: "sweep" | "across", key: ParameterKey, text: string): Promise<void> {
  const typed = text.trim().split(/[\s;，；、]+|,\s+/);
  const numbers = await Promise.all(typed.map((each) => requireNumber(each, key === "ants" ? "count" : "plain")));
  const values = [...new Set(numbers)].sort((a, b) => a - b);
  if (values.length > MOST_VALUES)
    throw refusal(
      both("There are too many values.", "取值过多。"),
      both(`Enter up to ${MOST_VALUES}.`, `最多 ${MOST_VALUES} 个。`),
    );
  await Promise.all(values.map((value) => resolve({ [key]: value })));
  redesign({ [which]: { key, values } });
}

function Sweep({ which }: { which: "sweep" | "across" }): JSX.Element {
  const [sweep, isFirst] = [design.value[which], which === "sweep"];
  const isOffered = (key: ParameterKey) => key in SWEEPS && (isFirst || key !== design.value.sweep?.key);
  const offered = PARAMETERS.filter(({ key }) => isOffered(key)).map(({ key, name }) => [key, tr(name)] as const);
  const rest = sweep?.values.map(evaporated).join(" ");
  const choose = (key: ParameterKey | "") =>
    redesign({
      ...(key === design.value.across?.key && { across: undefined }),
      [which]: key ? { key, values: SWEEPS[key] ?? [] } : undefined,
    });
  return (
    <>
      <Choice<ParameterKey | "">
        label={isFirst ? t("Sweep", "参数扫描") : t("And, as a heat map", "同时扫描（热力图）")}
        value={sweep?.key ?? ""}
        options={[["", t("No parameter", "不扫描")], ...offered]}
        onChange={choose}
      />
      {sweep && (
        <Entry
          label={isFirst ? t("Values", "取值") : t("Its values", "其取值")}
          hint={
            t(
              "With spaces between. Algorithms without this parameter sit out.",
              "以空格分隔。没有该参数的算法不参加。",
            ) +
            (sweep.key === "rho"
              ? t(` These are kept; ${rest} evaporate.`, `这些是保留的比例，挥发的是 ${rest}。`)
              : "")
          }
          value={sweep.values.join(" ")}
          onCommit={(text) => setValues(which, sweep.key, text)}
        />
      )}
    </>
  );
}

export function ComparePanel(): JSX.Element {
  const [{ algorithms, runs, evaluations, tuning, sweep }, shown, now] = [design.value, results.value, settings.value];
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
          {ORDER.filter((each) => each !== "own" || ownColony.value).map((algorithm) => (
            <Toggle
              key={algorithm}
              label={tr(algorithm === "own" ? OWN_COLONY : ALGORITHMS[algorithm].short)}
              checked={algorithms.includes(algorithm)}
              onChange={(on) =>
                redesign({ algorithms: ORDER.filter((each) => (each === algorithm ? on : algorithms.includes(each))) })
              }
            />
          ))}
        </fieldset>
        <Entry
          numeric
          label={t("Runs of each", "每种算法的运行次数")}
          value={runs}
          onCommit={async (text) => redesign({ runs: await countIn(text, MOST_RUNS) })}
        />
        <Toggle
          label={t("An equal number of evaluations", "评价次数相同")}
          checked={evaluations !== undefined}
          onChange={(on) =>
            redesign({
              evaluations: on ? Math.min(MOST_EVALUATIONS, (now?.ants ?? 100) * (now?.iterations ?? 30)) : undefined,
            })
          }
        />
        {evaluations !== undefined && (
          <Entry
            numeric
            label={t("Plans priced in a run", "每次运行评价的方案数")}
            hint={t(
              "Ants times iterations. Fitted settings are fitted to it. What local search tries is not counted.",
              "即蚂蚁数乘迭代次数，自动适配的参数会据此重新适配。局部搜索的尝试不计在内。",
            )}
            value={evaluations}
            onCommit={async (text) => redesign({ evaluations: await countIn(text, MOST_EVALUATIONS) })}
          />
        )}
        <Toggle
          label={t("An equal budget of tuning", "调参预算相同")}
          checked={tuning !== undefined}
          onChange={(on) => redesign({ tuning: on ? USUAL_TUNING : undefined })}
        />
        {tuning !== undefined && (
          <Entry
            numeric
            label={t("Settings that each may try", "各自可尝试的参数组数")}
            hint={t(
              "Each is run five times, on other seeds than those that judge it. The best goes forward.",
              "每组运行五次，所用种子与正式评判的不同。最好的一组参加比较。",
            )}
            value={tuning}
            onCommit={async (text) => redesign({ tuning: await countIn(text, MOST_TUNING) })}
          />
        )}
        {now && familyOf(now.algorithm) === "paper" && <Presets settings={now} change={changeSettings} />}
        <Sweep which="sweep" />
        {sweep && <Sweep which="across" />}
        {running.value ? (
          <Working done={shown?.done ?? 0} total={shown?.total ?? 1} onCancel={cancel} />
        ) : (
          <Button
            kind="primary"
            icon={FlaskConical}
            submits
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
            <Button icon={Download} onClick={() => saveTable("comparison", () => standingsTable(shown))}>
              {t("Table as CSV", "汇总表 CSV")}
            </Button>
            <Button icon={Download} onClick={() => saveTable("runs", () => runsTable(shown))}>
              {t("Every run as CSV", "每次运行 CSV")}
            </Button>
          </div>
        </Section>
      )}
    </>
  );
}
