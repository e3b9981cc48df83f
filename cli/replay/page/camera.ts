import type { Cell } from "../../../models/network/network.js";
import type { Box } from "../road-geometry.js";

/** In pixels for one cell. */
const MOST_SCALE = 120;
const MOST_FITTED = 56;
/** In cells: room for docks and marks at the rim. */
const MARGIN = 2;
/** In pixels: room for the zoom buttons and for names. */
const PADDING = 110;

/** What part of the floor the map shows. */
export class Camera {
  width = 1;
  height = 1;
  /** Pixels for one cell. */
  scale = 1;
  private centre: Cell = { x: 0, y: 0 };
  /** What to keep in view as the window is resized, until the user moves the map. */
  private fitted?: Box;

  constructor(
    private readonly whole: Box,
    private readonly onChange: () => void,
  ) {
    this.fitted = whole;
  }

  toScreen({ x, y }: Cell): Cell {
    const { centre, scale } = this;
    return { x: (x - centre.x) * scale + this.width / 2, y: (y - centre.y) * scale + this.height / 2 };
  }

  toFloor({ x, y }: Cell): Cell {
    const { centre, scale } = this;
    return { x: (x - this.width / 2) / scale + centre.x, y: (y - this.height / 2) / scale + centre.y };
  }

  /** Whether anything within `reach` cells of a point is in view. */
  sees({ x, y }: Cell, reach: number): boolean {
    const { centre, scale } = this;
    return (
      Math.abs(x - centre.x) < this.width / 2 / scale + reach &&
      Math.abs(y - centre.y) < this.height / 2 / scale + reach
    );
  }

  resize(width: number, height: number): void {
    [this.width, this.height] = [Math.max(1, width), Math.max(1, height)];
    if (this.fitted) this.fit(this.fitted);
    else this.onChange();
  }

  fit(box = this.whole): void {
    this.scale = this.scaleFor(box);
    this.lookAt({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });
    this.fitted = box;
  }

  /** Keeps some of the floor in view, however far the user pans. */
  lookAt({ x, y }: Cell): void {
    const { left, top, right, bottom } = this.whole;
    this.centre = { x: Math.max(left, Math.min(right, x)), y: Math.max(top, Math.min(bottom, y)) };
    this.fitted = undefined;
    this.onChange();
  }

  /** Drags the map by so many pixels. */
  pan(dx: number, dy: number): void {
    this.lookAt({ x: this.centre.x - dx / this.scale, y: this.centre.y - dy / this.scale });
  }

  /** Keeps the floor under the pixel `about` where it is. */
  zoom(factor: number, about: Cell = { x: this.width / 2, y: this.height / 2 }): void {
    const held = this.toFloor(about);
    this.scale = Math.max(this.scaleFor(this.whole) / 2, Math.min(MOST_SCALE, this.scale * factor));
    const moved = this.toScreen(held);
    this.pan(about.x - moved.x, about.y - moved.y);
  }

  private scaleFor({ left, top, right, bottom }: Box): number {
    const across = Math.max(this.width - PADDING, this.width / 2) / (right - left + 2 * MARGIN);
    return Math.min(MOST_FITTED, across, this.height / (bottom - top + 2 * MARGIN));
  }
}
