import type { Point } from "../../../models/math/geometry.js";
import { boxOf, type Box } from "../road-geometry.js";
import { Camera } from "./camera.js";
import { Clock } from "./clock.js";
import type { ColourBy } from "./colours.js";

/** A frame that comes later than this, as after a hidden tab, does not make the robots leap. */
const LONGEST_FRAME = 0.25;
/** In cells: how much is shown around what is visited. */
const AROUND = 7;

/** What the pages of paved runs and of runs as built share. After any change, `refresh` brings a page up to date. */
export abstract class Player {
  readonly camera: Camera;
  readonly clock: Clock;
  readonly hasOwners: boolean;
  /** Whether it shows a running site, which has no steps to go to. */
  readonly isLive: boolean;
  colourBy: ColourBy;
  showsHeat = false;

  private readonly afterDraws: (() => void)[] = [];
  private hasMoved = false;
  private isDue = false;
  private lastFrame: number | undefined;

  constructor(
    private readonly map: { readonly box: Box; readonly cells: readonly Point[] },
    readonly run: {
      readonly layout?: string;
      readonly headline: string;
      readonly steps: number;
      readonly liveStep?: number;
      readonly robots: readonly { readonly owner?: string }[];
      readonly waiting?: readonly { readonly cell: number }[];
    },
  ) {
    this.camera = new Camera(map.box, () => {
      this.hasMoved = true;
      this.refresh();
    });
    this.clock = new Clock(run.steps);
    this.isLive = run.liveStep !== undefined;
    this.hasOwners = run.robots.some(({ owner }) => owner !== undefined);
    this.colourBy = this.hasOwners ? "owner" : "kind";
  }

  /** The ring or robot that a click at this point would choose. `slip` is how far a click may miss. */
  abstract choiceAt(point: Point, slip: number): number | undefined;
  abstract select(choice: number | undefined): void;
  abstract nextChoice(direction: 1 | -1): void;
  abstract nextContest(direction: 1 | -1): void;
  /** What there is to say of the thing nearest a point. */
  abstract describe(point: Point, reach: number): string[];
  protected abstract draw(hasMoved: boolean): void;

  zoom(factor: number): void {
    this.camera.zoom(factor);
  }

  /** Goes to a step, and closes in on some cells. */
  visit(step: number, cells: readonly number[]): void {
    this.clock.seek(step);
    if (cells.length === 0) return this.camera.fit();
    const { left, top, right, bottom } = boxOf(cells.map((cell) => this.map.cells[cell]));
    const whole = this.map.box;
    this.camera.fit({
      left: Math.max(whole.left, left - AROUND),
      top: Math.max(whole.top, top - AROUND),
      right: Math.min(whole.right, right + AROUND),
      bottom: Math.min(whole.bottom, bottom + AROUND),
    });
  }

  /** Shows one cell of the heat map. */
  visitHeat(cell: number): void {
    this.showsHeat = true;
    this.visit(this.clock.step, [cell]);
    this.camera.lookAt(this.map.cells[cell]);
  }

  visitGridlock(): void {
    const { waiting, steps } = this.run;
    if (waiting)
      this.visit(
        steps,
        waiting.map(({ cell }) => cell),
      );
  }

  afterEachDraw(listener: () => void): void {
    this.afterDraws.push(listener);
  }

  refresh(): void {
    if (!this.isDue) requestAnimationFrame((now) => this.frame(now));
    this.isDue = true;
  }

  private frame(now: number): void {
    const { clock, hasMoved } = this;
    clock.advance(Math.min(LONGEST_FRAME, (now - (this.lastFrame ?? now)) / 1000));
    this.lastFrame = clock.isPlaying ? now : undefined;
    this.isDue = false;
    this.hasMoved = false;
    if (clock.isPlaying) this.refresh();
    this.draw(hasMoved);
    for (const listener of this.afterDraws) listener();
  }
}
