// What a newcomer reads first.
import { GraduationCap } from "lucide-preact";
import type { JSX } from "preact";
import { Button } from "../lib/controls/Button";
import { FileButton } from "../lib/controls/FileButton";
import { t } from "../lib/words/language";
import { isFirstScreen } from "../parts/firstScreen";
import { showTab } from "../state/view/focus";
import { openFiles } from "./openFiles";

export function Welcome(): JSX.Element | null {
  if (!isFirstScreen.value) return null;
  return (
    <section class="section welcome" aria-label={t("Welcome", "欢迎")}>
      <p class="verdict">
        {t(
          "Ants are looking for the cheapest way to send six loads across Europe, and since loads that share a train pay less, their trails merge.",
          "蚂蚁正在寻找把六批货物运过欧洲的最省钱办法。同乘一列火车的货物付得更少，所以它们的路径会汇合。",
        )}
      </p>
      <div class="buttons">
        <Button icon={GraduationCap} onClick={() => showTab("learn")}>
          {t("Take a lesson", "学习课程")}
        </Button>
        <FileButton label={t("Use my spreadsheet", "使用我的表格")} onFiles={openFiles} />
      </div>
    </section>
  );
}
