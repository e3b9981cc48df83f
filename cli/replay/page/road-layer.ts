import type { Cell } from "../../../models/network/network.js";
import type { Camera } from "./camera.js";
import { Pen } from "./pen.js";

/** With more cells than this in view, the roads take too long to draw in every frame. */
const MOST_CELLS = 8000;
const REST_MILLISECONDS = 150;

/** Keeps the roads in step with the camera. A large drawing is only shifted until the camera rests. */
export class RoadLayer<Heat> {
  private readonly pen: Pen;
  private drawn?: { corner: Cell; scale: number; size: string; heat?: Heat };
  private timer?: number;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly camera: Camera,
    private readonly cells: readonly Cell[],
    private readonly paint: (pen: Pen, heat?: Heat) => void,
  ) {
    this.pen = new Pen(canvas, camera);
  }

  update(hasMoved: boolean, heat?: Heat): void {
    const { camera, drawn } = this;
    if (!drawn || drawn.heat !== heat || drawn.size !== this.size()) return this.draw(heat);
    if (!hasMoved) return;
    let cells = 0;
    if (!this.cells.some((cell) => camera.sees(cell, 0) && ++cells > MOST_CELLS)) return this.draw(heat);
    const { x, y } = camera.toScreen(drawn.corner);
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${camera.scale / drawn.scale})`;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(heat), REST_MILLISECONDS);
  }

  private size(): string {
    return `${this.camera.width} ${this.camera.height}`;
  }

  private draw(heat?: Heat): void {
    const { camera } = this;
    clearTimeout(this.timer);
    this.canvas.style.transform = "";
    this.paint(this.pen, heat);
    this.drawn = { corner: camera.toFloor({ x: 0, y: 0 }), scale: camera.scale, size: this.size(), heat };
  }
}
