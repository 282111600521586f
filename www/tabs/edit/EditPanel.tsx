import type { JSX } from "preact";
import type { Discount, Problem, Timetable } from "#pkg/antlane";
import { rowsOf } from "../../instance/cells";
import { type Switch, switchPooling } from "../../instance/dispatch";
import { patched } from "../../instance/records";
import { hasTariffs } from "../../instance/tariffs";
import { poolingOf } from "../../instance/terms";
import { Button } from "../../lib/controls/Button";
import { Entry } from "../../lib/controls/fields";
import { Fold, Section } from "../../lib/controls/layout";
import { sentence } from "../../lib/problems";
import { both, t } from "../../lib/words/language";
import { leaveDaily, PoolingSwitches } from "../../parts/Pooling";
import { selectOnly } from "../../state/view/focus";
import { change, doc, work } from "../../state/work/workspace";
import { awaitPick, chooseTool, newTask } from "./actions";
import { DiscountFields, NameLists, setDiscount } from "./controls";
import { Inspector } from "./Inspector";
import { Tasks } from "./Tasks";
import { Timetables } from "./Timetables";

const MOST_GAPS = 4;
const MOST_PROVIDERS = 30;

/** Sets the editor up to supply what is missing. */
function attendTo({ location }: Problem): void {
  const task = location?.table === "tasks" ? doc.peek().tasks[location.index] : undefined;
  if (location?.field === "departures") void leaveDaily();
  else if (task) {
    selectOnly("tasks", task.id);
    const end = location?.field;
    if (end === "from" || end === "to")
      awaitPick({ task: task.id, end, both: !task.from && !task.to && end === "from" });
  } else if (location?.field === "tasks") void newTask();
  else chooseTool("draw");
}

function Gaps(): JSX.Element | null {
  const { gaps } = work.value;
  if (gaps.length === 0) return null;
  return (
    <Section title={t("Still to do", "尚待完成")}>
      {gaps.slice(0, MOST_GAPS).map((gap) => (
        <div key={sentence(gap)} class="banner inset">
          <p>{sentence(gap)}</p>
          <Button onClick={() => attendTo(gap)}>
            {gap.location?.field === "departures" ? t("Leave daily", "每天发一班") : t("Do it", "去完成")}
          </Button>
        </div>
      ))}
    </Section>
  );
}

function Discounts(): JSX.Element {
  const { discount } = doc.value;
  const providers = rowsOf(doc.value, "providers");
  const setOverall = (discount: Discount | undefined) =>
    change(both("change the discount", "修改折扣"), (doc) => patched(doc, { discount }));
  return (
    <Section title={t("Discount for sharing an edge", "共用一条边的折扣")}>
      <DiscountFields label={t("From every provider", "所有供应商")} discount={discount} onChange={setOverall} />
      {providers.length > 0 && (
        <Fold title={t("Providers with their own terms", "单独设定供应商的折扣")}>
          {providers.slice(0, MOST_PROVIDERS).map((provider) => (
            <DiscountFields
              key={provider.id}
              label={provider.id}
              discount={"discount" in provider ? provider.discount : undefined}
              inherited={discount}
              onChange={setDiscount("providers", provider.id)}
            />
          ))}
          {providers.length > MOST_PROVIDERS && <p class="hint">{t("The rest are in the tables.", "其余见表格。")}</p>}
        </Fold>
      )}
    </Section>
  );
}

function Pooling(): JSX.Element | null {
  const pool = (switches: Switch[], timetable?: Timetable) =>
    change(both("change the pooling", "修改拼货"), (doc) => switchPooling(doc, switches, timetable));
  return poolingOf(doc.value).size > 0 ? (
    <Section title={t("Pooling", "拼货")}>
      <p class="hint">
        {t(
          "Loads that cross an edge together are billed as one, where that is cheaper.",
          "同行一条边的货物，若合并计费更便宜，就按一票计费。",
        )}
      </p>
      <PoolingSwitches doc={doc.value} pooling={poolingOf(doc.value)} onChange={pool} />
    </Section>
  ) : null;
}

function About(): JSX.Element {
  // A unit is repeated in the reason why there is no plan, so that is worked out again.
  const entry = (
    key: "name" | "description" | "currency" | "time_unit" | "demand_unit",
    label: string,
    placeholder?: string,
  ) => (
    <Entry
      label={label}
      value={doc.value[key]}
      placeholder={placeholder}
      onCommit={(text) =>
        change(
          both("change the details", "修改说明"),
          (doc) => patched(doc, { [key]: text.trim() || undefined }),
          key.endsWith("unit") ? "adapt" : "none",
        )
      }
    />
  );
  return (
    <Section title={t("About this instance", "算例信息")}>
      <div class="pairs">
        {entry("name", t("Title", "标题"))}
        {entry("description", t("Description", "说明"))}
        {entry("currency", t("Currency", "货币"), t("such as € or USD", "如 ¥ 或 USD"))}
        {entry("time_unit", t("Time unit", "时间单位"), t("such as h", "如 小时"))}
        {(hasTariffs(doc.value) || doc.value.demand_unit) &&
          entry("demand_unit", t("Weight unit", "重量单位"), t("such as t", "如 吨"))}
      </div>
    </Section>
  );
}

export function EditPanel(): JSX.Element {
  return (
    <>
      <Inspector />
      <Gaps />
      <Tasks />
      <Pooling />
      <Timetables />
      <Discounts />
      <About />
      <NameLists />
    </>
  );
}
