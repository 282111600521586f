import type { ComponentType, JSX } from "preact";
import type { Scene } from "./scene";

/** What a tab puts in the side panel and on the stage. */
export interface Job {
  Panel: ComponentType;
  scene: Scene;
  /** What lies over the canvas, and under it. */
  Over?: ComponentType;
  Under: ComponentType;
  /** What shares the main area with it, and what chooses that. */
  Beside?: ComponentType;
  Above?: ComponentType;
  /** Headline figures to show in place of the run's. */
  Figures?: ComponentType;
  /** What takes the canvas's place, if anything does. */
  instead?: () => JSX.Element | undefined;
}
