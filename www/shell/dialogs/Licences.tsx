import { both, t } from "../../lib/words/language";
import { Dialog } from "../../parts/Dialog";
import { complain } from "../../state/notices";
import { showDialog } from "../../state/view/dialog";

export async function showLicences(): Promise<void> {
  try {
    const { default: notices } = await import("virtual:notices");
    showDialog(
      <Dialog title={t("Licences", "许可证")}>
        <pre class="licences">{notices}</pre>
      </Dialog>,
    );
  } catch (error) {
    complain("open", both("The licences did not load. Reload the page.", "许可证未能加载，请重新加载页面。"), error);
  }
}
