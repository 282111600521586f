import { answering } from "./inquiry";
import { endPlayback } from "./playback";
import { questions, showFirstPlanOnOpening } from "./studies";
import { followOwnTerms, widenScopeOnOpening } from "./terms";

export const DISCOUNT_REACTIONS = [
  followOwnTerms,
  widenScopeOnOpening,
  showFirstPlanOnOpening,
  endPlayback,
  ...answering(questions),
];
