import { bearing, between, onward } from "../../../models/math/geometry.js";
import type { Cell } from "../../../models/network/network.js";
import type { Camera } from "./camera.js";

const fontOf = (size: number): string => `600 ${Math.round(size)}px system-ui, sans-serif`;

/** Draws on a canvas. Points are on the floor, and sizes in pixels. */
export class Pen {
  private readonly context: CanvasRenderingContext2D;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    readonly camera: Camera,
  ) {
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
  }

  /** So many cells in pixels, but no fewer than `least`. */
  size(cells: number, least = 0): number {
    return Math.max(least, cells * this.camera.scale);
  }

  clear(): void {
    const { canvas, context, camera } = this;
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    Object.assign(context, { lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  }

  disc(centre: Cell, radius: number, colour: string): void {
    this.arc(centre, radius);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  circle(centre: Cell, radius: number, width: number, colour: string): void {
    this.arc(centre, radius);
    this.stroke(width, colour);
  }

  square(centre: Cell, side: number, colour: string): void {
    const { x, y } = this.camera.toScreen(centre);
    this.context.fillStyle = colour;
    this.context.fillRect(x - side / 2, y - side / 2, side, side);
  }

  line(points: readonly Cell[], width: number, colour: string, dashes?: number[]): void {
    this.trace(points.map((point) => this.camera.toScreen(point)));
    if (dashes) this.context.setLineDash(dashes);
    this.stroke(width, colour);
    if (dashes) this.context.setLineDash([]);
  }

  /** An arrowhead halfway from one point to another. */
  chevron(from: Cell, to: Cell, size: number, width: number, colour: string): void {
    const middle = this.camera.toScreen(between(from, to, 0.5));
    const at = (turn: number, reach: number): Cell => onward(middle, bearing(from, to) + turn, reach);
    this.trace([at(2, size), at(0, size / 2), at(-2, size)]);
    this.stroke(width, colour);
  }

  cross(centre: Cell, size: number, colour: string): void {
    const { x, y } = this.camera.toScreen(centre);
    for (const slope of [size, -size]) {
      this.trace([
        { x: x - size, y: y - slope },
        { x: x + size, y: y + slope },
      ]);
      this.stroke(size / 2, colour);
    }
  }

  text(text: string, centre: Cell, size: number, colour: string, halo?: string): void {
    const { context } = this;
    const { x, y } = this.camera.toScreen(centre);
    context.font = fontOf(size);
    if (halo) Object.assign(context, { strokeStyle: halo, lineWidth: 3 }).strokeText(text, x, y);
    context.fillStyle = colour;
    context.fillText(text, x, y);
  }

  widthOf(text: string, size: number): number {
    this.context.font = fontOf(size);
    return this.context.measureText(text).width;
  }

  private arc(centre: Cell, radius: number): void {
    const { x, y } = this.camera.toScreen(centre);
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  private trace(pixels: readonly Cell[]): void {
    this.context.beginPath();
    for (const { x, y } of pixels) this.context.lineTo(x, y);
  }

  private stroke(width: number, colour: string): void {
    this.context.lineWidth = width;
    this.context.strokeStyle = colour;
    this.context.stroke();
  }
}
