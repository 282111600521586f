import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Problem, Recipe, Topology } from "#pkg/antlane";
import { Button } from "../../lib/controls/Button";
import { Choice, Entry, Toggle } from "../../lib/controls/fields";
import { ProblemList } from "../../lib/controls/ProblemList";
import { problemsOf } from "../../lib/problems";
import { t } from "../../lib/words/language";
import { Dialog } from "../../parts/Dialog";
import { instanceWorker } from "../../state/engines";
import { openNamed } from "../../state/files/open";
import { readNumber, requireNumber } from "../../state/files/reading";
import { closeDialog } from "../../state/view/dialog";

const recipe = signal<Recipe>({ shape: "map", nodes: 20, tasks: 3, providers: 3, slack: 0.3, spread: false });

function adjust(change: Recipe): void {
  recipe.value = { ...recipe.value, ...change };
}

export function GenerateDialog(): JSX.Element {
  const problems = useSignal<Problem[]>([]);
  const { shape = "map", slack, spread = false, seed } = recipe.value;
  const make = async () => {
    try {
      const doc = await instanceWorker.call((api) => api.generate(recipe.peek()));
      closeDialog();
      await openNamed(doc.name ?? "", () => doc);
    } catch (error) {
      problems.value = problemsOf(error);
    }
  };
  const count = (key: "nodes" | "tasks" | "providers", label: string) => (
    <Entry
      numeric
      label={label}
      value={recipe.value[key]}
      onCommit={async (text) => adjust({ [key]: await requireNumber(text, "count") })}
    />
  );
  return (
    <Dialog
      title={t("Generate an instance", "生成算例")}
      actions={
        <Button kind="primary" submits onClick={make}>
          {t("Generate", "生成")}
        </Button>
      }
    >
      <p class="hint">{t("It is synthetic, and sure to have a plan.", "生成的是合成数据，且保证存在可行方案。")}</p>
      <Choice<Topology>
        label={t("Shape", "形状")}
        value={shape}
        options={[
          ["map", t("Map-like, two-way", "类似地图，双向")],
          ["staged", t("Staged, one-way", "分阶段，单向")],
        ]}
        onChange={(chosen) => adjust({ shape: chosen })}
      />
      {count("nodes", t("Nodes", "节点数"))}
      {count("tasks", t("Tasks", "任务数"))}
      {count("providers", t("Providers on each link", "每条线路的供应商数"))}
      <Choice
        label={t("Deadlines", "时限")}
        value={slack}
        options={[
          [0.05, t("Tight: 5% to spare", "紧：余量 5%")],
          [0.3, t("Usual: 30% to spare", "一般：余量 30%")],
          [1, t("Loose: twice the time", "宽松：两倍时间")],
        ]}
        onChange={(chosen) => adjust({ slack: chosen })}
      />
      <Entry
        numeric
        label={t("Seed of the instance", "算例的随机种子")}
        placeholder={t("any", "任意")}
        value={seed}
        onCommit={async (text) => adjust({ seed: await readNumber(text, "count") })}
      />
      <Toggle
        label={t("Each task has its own ends", "各任务的起终点不同")}
        checked={spread}
        onChange={(on) => adjust({ spread: on })}
      />
      {problems.value.length > 0 && (
        <div class="field-error" role="alert">
          <ProblemList problems={problems.value} />
        </div>
      )}
    </Dialog>
  );
}
