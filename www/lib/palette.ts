export type Theme = "light" | "dark";

export interface Palette {
  paper: string;
  ink: string;
  muted: string;
  grid: string;
  land: string;
  edge: string;
  node: string;
  accent: string;
  danger: string;
  good: string;
  /** Red, green and blue of the faintest and of the strongest pheromone. */
  trail: [number[], number[]];
  /** Safe for the common kinds of colour blindness, and apart from the pheromone's hue. */
  tasks: string[];
}

export const PALETTES: Record<Theme, Palette> = {
  light: {
    paper: "#fbfaf7",
    ink: "#1d1a16",
    muted: "#66615a",
    grid: "#e6e2da",
    land: "#f0ece2",
    edge: "#a8a297",
    node: "#ffffff",
    accent: "#2458d3",
    danger: "#b3261e",
    good: "#17663f",
    trail: [
      [246, 208, 140],
      [238, 128, 8],
    ],
    tasks: ["#0a64ad", "#00805e", "#a93d9c", "#2b2b2b", "#0b9fc2", "#c62839", "#6f8000", "#5b48c9"],
  },
  dark: {
    paper: "#14161a",
    ink: "#edeae4",
    muted: "#a3a19c",
    grid: "#2a2d33",
    land: "#1e2127",
    edge: "#5c616b",
    node: "#23262c",
    accent: "#8ab0ff",
    danger: "#ff8a80",
    good: "#6fd6a2",
    trail: [
      [110, 74, 28],
      [255, 156, 26],
    ],
    tasks: ["#5ca4f5", "#3ed3a3", "#ea8fe0", "#f2f2f2", "#7fe3f5", "#ff6b7a", "#bcd14a", "#ab9cff"],
  },
};

/** Dash patterns, in line widths. Their count and the colours' share no factor, so 40 tasks all differ. */
const PATTERNS = [[], [3, 1.4], [1, 1.1], [4, 1.2, 1, 1.2], [6, 2]];

/** With more tasks than colours, a plan is drawn as flows, and a task is seen by picking it. */
export const MOST_TASKS_AS_LINES = 8;

export function taskColour(palette: Palette, task: number): string {
  return palette.tasks[task % palette.tasks.length] ?? palette.ink;
}

export function taskDashes(task: number, width: number): number[] {
  return (PATTERNS[task % PATTERNS.length] ?? []).map((length) => length * width);
}

/** The colour for a `strength` from 0 to 1. */
export function trailColour({ trail: [faint, strong] }: Palette, strength: number): string {
  return `rgb(${faint.map((from, channel) => Math.round(from + ((strong[channel] ?? 0) - from) * Math.min(1, 1.15 * strength))).join(",")})`;
}

export const FONT = 'Inter, system-ui, "Noto Sans CJK SC", "PingFang SC", "Microsoft YaHei", sans-serif';
