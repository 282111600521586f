import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Button } from "../lib/controls/Button";
import { Around, type MakeTable } from "../lib/surroundings";
import { t } from "../lib/words/language";
import { svgElement } from "./svg";

const MARGIN = 10;
const PIXELS_ACROSS = 2000;

/** The drawing as a file of its own, on the theme's paper. */
function asFile(svg: SVGSVGElement, paper: string): Blob {
  const [width, height] = [svg.viewBox.baseVal.width + 2 * MARGIN, svg.viewBox.baseVal.height + 2 * MARGIN];
  svg.prepend(svgElement("rect", { x: -MARGIN, y: -MARGIN, width, height, fill: paper }));
  for (const [key, value] of Object.entries({ viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}`, width, height }))
    svg.setAttribute(key, String(value));
  // XML cannot hold control characters, which a name may.
  return new Blob([new XMLSerializer().serializeToString(svg).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")], {
    type: "image/svg+xml",
  });
}

async function asPng(file: Blob): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(PIXELS_ACROSS, Math.round((PIXELS_ACROSS * image.height) / image.width));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

interface Props {
  name: string;
  /** Gives an element that is not on the page. */
  picture: () => SVGSVGElement;
  /** The figures that it is drawn from. */
  table: MakeTable;
}

export function SavePicture({ name, picture, table }: Props): JSX.Element {
  const { palette, saveAbout, saveTable } = useContext(Around);
  const file = () => asFile(picture(), palette.paper);
  const button = (format: string, save: () => unknown) => (
    <Button label={t(`${name} as ${format}`, `将${name}保存为 ${format}`)} onClick={save}>
      {format}
    </Button>
  );
  return (
    <div class="buttons save-picture">
      {button("PNG", () => saveAbout?.(name, ".png", async () => asPng(file())))}
      {button("SVG", () => saveAbout?.(name, ".svg", async () => file()))}
      {button("CSV", () => saveTable?.(name, table))}
    </div>
  );
}
