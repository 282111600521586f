// One network on screen: its canvases, its camera, and when to draw.
import { select } from "d3-selection";
import { type ZoomBehavior, type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import type { Point } from "../instance/read";
import type { Palette } from "../lib/palette";
import { Swarm } from "./ants";
import { drawEdges, drawOverEdges, edgesInView } from "./draw";
import { Drops } from "./drops";
import { fittingLens, Geometry, type Lens, type Size } from "./geometry";
import { type Box, CanvasPainter } from "./painter";
import { isFlowMap, type Picture, showsFlows, stretchOf } from "./picture";
import type { Sheet } from "./sheet";

export interface Look {
  palette: Palette;
  boldness: number;
  /** How fast the ants walk; 0 holds them still. */
  pace: number;
}

/** Draws what moves over the picture. */
export type Motion = (sheet: Sheet & { painter: CanvasPainter }) => void;

/** With more edges than this, a gesture moves the last drawing of them, and they are drawn again once it rests. */
const MOST_EDGES_LIVE = 1200;
/** A drawing of flows has this lower limit, since all of it is drawn again when the view is panned or zoomed. */
const MOST_EDGES_LIVE_WITH_FLOWS = 150;
const REST_MILLISECONDS = 140;

const hasManyFlows = (picture: Picture) => showsFlows(picture) && picture.doc.edges.length > MOST_EDGES_LIVE_WITH_FLOWS;

function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  return context;
}

export class Surface {
  readonly ants = new Swarm();
  readonly drops = new Drops();
  geometry?: Geometry;
  inView: number[] = [];
  motion?: Motion;
  /** Draws on top of the ants, for a gesture under way. */
  decorate?: (painter: CanvasPainter) => void;
  /** Whether a pointer going down here starts something other than a pan. */
  claims: () => boolean = () => false;
  /** Called when what is where on the screen has changed. */
  onView: () => void = () => {};

  private picture?: Picture;
  private look?: Look;
  private size: Size = { width: 0, height: 0 };
  private fitted: Lens = { scaleX: 1, scaleY: 1, offsetX: 0, offsetY: 0 };
  private transform: ZoomTransform = zoomIdentity;
  private readonly zoom: ZoomBehavior<HTMLElement, unknown>;
  private readonly edgeLayer = document.createElement("canvas");
  private edgeLayerLens?: Lens;
  /** The lens of the drawing on screen, for as long as that drawing may stand in for a new one. */
  private pictureLens?: Lens;
  private readonly observer = new ResizeObserver(() => this.resize());
  private stale = { geometry: true, edges: true, picture: true };
  private labels: Box[] = [];
  private shown?: Geometry;
  private movedAt = 0;
  private waited = false;
  private lastTime = 0;
  private request = 0;

  constructor(
    private readonly host: HTMLElement,
    private readonly network: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
  ) {
    this.zoom = zoom<HTMLElement, unknown>()
      .scaleExtent([0.05, 400])
      .clickDistance(5)
      .filter((event) => event.type === "wheel" || (!event.button && event.type !== "dblclick" && !this.claims()))
      .on("zoom", (event) => {
        this.transform = event.transform;
        this.moved();
      });
    select(host).call(this.zoom);
    this.observer.observe(host);
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.observer.disconnect();
    select(this.host).on(".zoom", null);
  }

  show(picture: Picture, look: Look): void {
    const [before, earlier] = [this.picture, this.look];
    [this.picture, this.look] = [picture, look];
    if (
      before?.places !== picture.places ||
      before.doc.edges !== picture.doc.edges ||
      before.doc.tasks.length !== picture.doc.tasks.length ||
      before.isExhibit !== picture.isExhibit ||
      earlier?.boldness !== look.boldness
    ) {
      // Only a drag leaves the edges as they are, and only then may their old drawing stand in.
      if (before?.doc.edges !== picture.doc.edges) this.edgeLayerLens = undefined;
      this.pictureLens = undefined;
      this.moved();
    }
    const isRestyled =
      !before ||
      before.land !== picture.land ||
      isFlowMap(before) !== isFlowMap(picture) ||
      !before.strengths !== !picture.strengths;
    if (earlier?.palette !== look.palette || before?.dimmed !== picture.dimmed || isRestyled) this.stale.edges = true;
    this.stale.picture = true;
    this.wake();
  }

  fit(): void {
    this.fitted = fittingLens(this.picture?.places ?? [], this.size, this.picture && stretchOf(this.picture));
    this.edgeLayerLens = this.pictureLens = undefined;
    select(this.host).call(this.zoom.transform, zoomIdentity);
  }

  zoomBy(factor: number): void {
    select(this.host).call(this.zoom.scaleBy, factor);
  }

  panBy(x: number, y: number): void {
    select(this.host).call(this.zoom.translateBy, x / this.transform.k, y / this.transform.k);
  }

  /** Where a pointer is on the canvas. */
  locate({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.host.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  wake(): void {
    this.request ||= requestAnimationFrame((time) => this.draw(time));
  }

  /** The drawing's parts, brought up to date, for a hit test or an export. */
  current(): Omit<Sheet, "painter"> | undefined {
    const { picture, look } = this;
    if (!picture || !look || this.size.width === 0) return undefined;
    if (this.stale.geometry || !this.geometry) {
      const { k, x, y } = this.transform;
      const { scaleX, scaleY, offsetX, offsetY } = this.fitted;
      const lens = { scaleX: scaleX * k, scaleY: scaleY * k, offsetX: offsetX * k + x, offsetY: offsetY * k + y };
      this.geometry = new Geometry(
        picture.doc,
        picture.places,
        lens,
        this.size,
        look.boldness * Math.max(1, Math.min(picture.isExhibit ? 1.5 : 1, this.size.width / (300 * look.boldness))),
      );
      this.inView = edgesInView(this.geometry);
      this.stale.geometry = false;
    }
    return { picture, geometry: this.geometry, palette: look.palette };
  }

  private moved(): void {
    this.stale = { geometry: true, edges: true, picture: true };
    this.movedAt = performance.now();
    this.wake();
  }

  private resize(): void {
    this.size = { width: this.host.clientWidth, height: this.host.clientHeight };
    this.edgeLayerLens = this.pictureLens = undefined;
    if (this.transform === zoomIdentity) this.fit();
    this.moved();
  }

  private blank(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
    const width = Math.round(this.size.width * devicePixelRatio);
    const height = Math.round(this.size.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = contextOf(canvas);
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, this.size.width + 1, this.size.height + 1);
    return context;
  }

  private draw(time: number): void {
    this.request = 0;
    const scene = this.current();
    if (!scene || !this.look || this.size.height === 0) return;
    if (this.slide(scene, time)) {
      this.wake();
      return;
    }
    const resting =
      this.inView.length <= MOST_EDGES_LIVE || !this.edgeLayerLens || time - this.movedAt > REST_MILLISECONDS;
    if (this.stale.edges && resting) {
      const context = this.blank(this.edgeLayer);
      context.fillStyle = scene.palette.paper;
      context.fillRect(0, 0, this.size.width + 1, this.size.height + 1);
      drawEdges({ ...scene, painter: new CanvasPainter(context) }, this.inView);
      this.edgeLayerLens = scene.geometry.lens;
      this.stale = { geometry: false, edges: false, picture: true };
    }
    if (this.shown !== scene.geometry) this.onView();
    this.shown = scene.geometry;
    // While ants walk, the picture comes a frame after the panel's update. On a large network the ants wait for both.
    const inTurns = this.stale.picture && this.look.pace > 0 && time - this.movedAt > 2 * REST_MILLISECONDS;
    const isLarge = this.inView.length > MOST_EDGES_LIVE || hasManyFlows(scene.picture);
    this.waited = inTurns && !this.waited;
    if (this.stale.picture && !this.waited) this.drawPicture(scene);
    if (!inTurns || !isLarge) this.drawAnts(scene, time);
    if (inTurns || this.stale.edges || (this.look.pace > 0 && !(this.ants.empty && this.drops.empty))) this.wake();
  }

  /** While the view moves over many flows, moves the canvases themselves. Returns whether it did. */
  private slide({ picture, geometry: { lens } }: Omit<Sheet, "painter">, time: number): boolean {
    const drawn =
      hasManyFlows(picture) && this.stale.edges && time - this.movedAt <= REST_MILLISECONDS && this.pictureLens;
    const shift = drawn ? between(drawn, lens) : undefined;
    for (const { style } of [this.network, this.overlay])
      style.transform = shift ? `translate(${shift.x}px, ${shift.y}px) scale(${shift.scale})` : "";
    return !!drawn;
  }

  private drawPicture(scene: Omit<Sheet, "painter">): void {
    this.pictureLens = scene.geometry.lens;
    const context = this.blank(this.network);
    this.copyEdges(context, scene.geometry.lens);
    this.labels = drawOverEdges({ ...scene, painter: new CanvasPainter(context) }, this.inView);
    this.stale.picture = false;
  }

  private drawAnts(scene: Omit<Sheet, "painter">, time: number): void {
    const context = this.blank(this.overlay);
    const [painter, elapsed] = [new CanvasPainter(context), Math.min(100, time - this.lastTime)];
    this.drops.advance(elapsed);
    this.drops.draw({ ...scene, painter });
    this.ants.draw(context, scene, (elapsed / 1000) * (this.look?.pace ?? 0));
    for (const { x, y, width, height } of this.labels) context.clearRect(x, y, width, height);
    this.motion?.({ ...scene, painter });
    this.decorate?.(painter);
    this.lastTime = time;
  }

  private copyEdges(context: CanvasRenderingContext2D, lens: Lens): void {
    const { x, y, scale } = between(this.edgeLayerLens ?? lens, lens);
    const { width, height } = this.edgeLayer;
    context.drawImage(this.edgeLayer, x, y, (width / devicePixelRatio) * scale, (height / devicePixelRatio) * scale);
  }
}

/** Gives the shift and scale that turn a drawing made through one lens into the view through another. */
function between(drawn: Lens, lens: Lens): { x: number; y: number; scale: number } {
  const scale = lens.scaleX / drawn.scaleX;
  return { x: lens.offsetX - drawn.offsetX * scale, y: lens.offsetY - drawn.offsetY * scale, scale };
}
