import type { Job } from "../../parts/job";
import { DiscountsPanel } from "./DiscountsPanel";
import { PlacingOffer } from "./Placing";
import { OpenReport, ReportList } from "./reports/Reports";
import { DiscountFigures, DiscountKey } from "./Stage";
import { discountScene } from "./scene";

export const JOB: Job = {
  Panel: DiscountsPanel,
  scene: discountScene,
  Over: PlacingOffer,
  Under: DiscountKey,
  Above: ReportList,
  Beside: OpenReport,
  Figures: DiscountFigures,
};
