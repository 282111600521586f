import { both, t } from "../../lib/words/language";
import { LinkDialog } from "../../parts/LinkDialog";
import { stopFileWorkers } from "../../state/engines";
import { sharedRun } from "../../state/files/link";
import { complain, whileBusy } from "../../state/notices";
import { racing } from "../../state/run/player";
import { showDialog } from "../../state/view/dialog";
import { isBlank, worksheet } from "../../state/work/worksheet";

export async function share(): Promise<void> {
  try {
    const { parameters, changes } = await whileBusy(
      both("Making the link…", "正在生成链接…"),
      sharedRun(),
      stopFileWorkers,
    );
    const about = {
      none: t(
        "The link holds the instance, the settings and the seed, so it gives the same run.",
        "链接包含算例、设置和随机种子，可重现同一次运行。",
      ),
      kept: t(
        "The link holds the instance, the settings, the seed and your changes in mid-run, so it gives the same run.",
        "链接包含算例、设置、随机种子和运行中的修改，可重现同一次运行。",
      ),
      "left out": t(
        "Your changes in mid-run do not fit in a link. This one starts from the instance and the settings as they are now, so its run will differ.",
        "运行中的修改太多，无法放入链接。此链接从当前的算例和设置开始，因此运行过程会有所不同。",
      ),
    }[changes];
    const sentences = [
      about,
      racing.peek() &&
        !parameters.rival &&
        t(
          "After a change in mid-run it holds only the race's first colony.",
          "运行中有过修改，因此只包含对比中的第一个蚁群。",
        ),
      !isBlank(worksheet.peek()) &&
        t(
          "It leaves out what you are trying in the Discounts tab, until you keep the terms or apply a case.",
          "“折扣”页中试算的内容不在其中，除非先采用这些折扣或应用某个情形。",
        ),
      t("Nothing is uploaded.", "不会上传任何内容。"),
    ];
    showDialog(<LinkDialog parameters={parameters} about={sentences.filter(Boolean).join(t(" ", ""))} />);
  } catch (error) {
    complain("save", both("The link was not made.", "未能生成链接。"), error);
  }
}
