// What a control or a chart takes from the page around it. With no page, these defaults hold.
import { createContext } from "preact";
import { PALETTES, type Palette } from "./palette";

type Rows = (string | number | boolean | undefined)[][];
/** A row of titles, and rows of figures. */
export type MakeTable = () => Rows | Promise<Rows>;

export interface Surroundings {
  palette: Palette;
  /** Multiplies type sizes and line widths. */
  boldness: number;
  /** Saves a picture under a name such as "Cost" and an ending such as ".png". */
  saveAbout?: (name: string, ending: string, make: () => Promise<Blob>) => unknown;
  saveTable?: (name: string, make: MakeTable) => unknown;
}

export const Around = createContext<Surroundings>({ palette: PALETTES.light, boldness: 1 });
