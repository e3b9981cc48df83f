import { boxOf, floorOf, type Floor } from "../road-geometry.js";
import type { Replay } from "../replay.js";
import { showAuction } from "./auction-panel.js";
import { Camera } from "./camera.js";
import { Clock } from "./clock.js";
import { colouring, type ColourBy, type Colouring } from "./colours.js";
import { byId } from "./dom.js";
import { heatOf, type Heat } from "./draw-roads.js";
import { drawRobots, type Scene } from "./draw-robots.js";
import { Pen } from "./pen.js";
import { showClock, showCounts, showKey } from "./readouts.js";
import { RoadLayer } from "./road-layer.js";

/** A frame that comes later than this, as after a hidden tab, does not make the robots leap. */
const LONGEST_FRAME = 0.25;

/** What the user has chosen to see. After any change, `refresh` brings the page up to date. */
export class Viewer {
  readonly floor: Floor;
  readonly camera: Camera;
  readonly clock: Clock;
  readonly heat: Heat;
  readonly hasOwners: boolean;
  readonly lockedAt: number | undefined;
  ring: number | undefined;
  colourBy: ColourBy;
  showsHeat = false;
  /** What was drawn last. */
  scene: Scene;

  private readonly roads: RoadLayer;
  private readonly pen: Pen;
  private readonly colourings: Record<ColourBy, Colouring>;
  private hasMoved = false;
  /** All that the panels depended on when they were last filled. */
  private panels = "";
  private isDue = false;
  private lastFrame: number | undefined;

  constructor(readonly replay: Replay) {
    const { network, steps, robots } = replay.facts;
    this.floor = floorOf(network);
    this.camera = new Camera(this.floor.box, () => {
      this.hasMoved = true;
      this.refresh();
    });
    this.clock = new Clock(steps);
    this.heat = heatOf(replay.waits());
    this.lockedAt = replay.lockedAt();
    this.hasOwners = robots.some(({ owner }) => owner !== undefined);
    this.colourBy = this.hasOwners ? "owner" : "kind";
    this.colourings = { kind: colouring(robots, "kind"), owner: colouring(robots, "owner") };
    this.roads = new RoadLayer(byId("roads"), this.camera, this.floor);
    this.pen = new Pen(byId("robots"), this.camera);
    this.scene = {
      floor: this.floor,
      moment: replay.moment(0),
      part: 1,
      showsHeat: false,
      colouring: this.colourings.kind,
    };
  }

  /** Chooses a ring, and brings it into view. */
  choose(ring: number): void {
    this.ring = ring;
    if (!this.camera.sees(this.floor.rings[ring], -2)) this.camera.lookAt(this.floor.rings[ring]);
  }

  /** About the chosen ring, so that it stays in view. */
  zoom(factor: number): void {
    const { camera } = this;
    const ring = this.ring === undefined ? undefined : this.floor.rings[this.ring];
    camera.zoom(factor, ring && camera.sees(ring, 0) ? camera.toScreen(ring) : undefined);
  }

  nextRing(direction: 1 | -1): void {
    const { length } = this.floor.rings;
    this.choose(((this.ring ?? (direction > 0 ? -1 : 0)) + direction + length) % length);
  }

  nextContest(direction: 1 | -1): void {
    const contest = this.replay.contest(this.clock.step, direction, this.ring);
    if (!contest) return;
    this.clock.seek(contest.t);
    this.choose(contest.ring);
  }

  /** Goes to a step, and closes in on some cells. */
  visit(step: number, cells: readonly number[]): void {
    this.clock.seek(step);
    if (cells.length === 0) return this.camera.fit();
    const { left, top, right, bottom } = boxOf(cells.map((cell) => this.floor.cells[cell]));
    const whole = this.floor.box;
    const around = 7;
    this.camera.fit({
      ...{ left: Math.max(whole.left, left - around), top: Math.max(whole.top, top - around) },
      ...{ right: Math.min(whole.right, right + around), bottom: Math.min(whole.bottom, bottom + around) },
    });
  }

  visitGridlock(): void {
    const { waiting, steps } = this.replay.facts;
    if (waiting)
      this.visit(
        steps,
        waiting.map(({ cell }) => cell),
      );
  }

  refresh(): void {
    if (!this.isDue) requestAnimationFrame((now) => this.frame(now));
    this.isDue = true;
  }

  private frame(now: number): void {
    const { clock, replay, floor, ring, showsHeat } = this;
    clock.advance(Math.min(LONGEST_FRAME, (now - (this.lastFrame ?? now)) / 1000));
    this.lastFrame = clock.isPlaying ? now : undefined;
    this.isDue = false;
    if (clock.isPlaying) this.refresh();

    const { step, time } = clock;
    const moment = this.scene.moment.t === step ? this.scene.moment : replay.moment(step);
    const waiting = time >= (this.lockedAt ?? Infinity) ? replay.facts.waiting : undefined;
    const part = 1 - (step - time);
    const isNewRing = ring !== undefined && ring !== this.scene.ring;
    this.scene = { floor, moment, part, ring, waiting, showsHeat, colouring: this.colourings[this.colourBy] };
    this.roads.update(this.hasMoved, showsHeat ? this.heat : undefined);
    this.hasMoved = false;
    drawRobots(this.pen, this.scene);

    const panels = [step, ring, this.colourBy, showsHeat, clock.isPlaying, clock.speed].join();
    if (panels === this.panels) return;
    this.panels = panels;
    showClock(clock);
    showCounts(replay.facts, moment);
    showKey(this.scene.colouring, this.colourBy, showsHeat);
    showAuction(replay, this.scene);
    if (isNewRing) byId("auctions").scrollIntoView({ block: "nearest" });
  }
}
