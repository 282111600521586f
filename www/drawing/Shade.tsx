// One cell of a heat map: the cheaper, the stronger its colour.
import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Around } from "../lib/surroundings";
import type { Box } from "./painter";

interface Props {
  box: Box;
  cost: number | undefined;
  range: readonly [least: number, most: number];
  words: string;
  marked?: boolean;
}

export function Shade({ box: { x, y, width, height }, cost, range: [least, most], words, marked }: Props): JSX.Element {
  const { ink, paper, accent } = useContext(Around).palette;
  const depth = cost === undefined ? 0 : 0.04 + (0.96 * (most - cost)) / (most - least || 1);
  // Middle shades are skipped, since no lettering can be read on them.
  const opacity = depth > 0.6 ? 0.55 + 0.45 * depth : 0.75 * depth;
  const inner = { x: x + 0.5, y: y + 0.5, width: width - 1, height: height - 1 };
  return (
    <>
      <rect {...inner} fill={paper} />
      <rect {...inner} fill={accent} fill-opacity={opacity} stroke={marked ? ink : undefined} stroke-width="2" />
      <text
        x={x + width / 2}
        y={y + height / 2}
        dy="0.35em"
        text-anchor="middle"
        font-size={Math.min(11, (1.5 * width) / words.length)}
        fill={opacity > 0.6 ? paper : ink}
      >
        {words}
      </text>
    </>
  );
}
