import type { Cell } from "../../../models/network/network.js";
import { floorOf, nearest, type RoadGeometry } from "../road-geometry.js";
import type { Replay } from "../replay.js";
import { showAuction } from "./auction-panel.js";
import { colouring, type ColourBy, type Colouring } from "./colours.js";
import { describe } from "./describe.js";
import { byId } from "./dom.js";
import { drawRoads, heatOf, type Heat } from "./draw-roads.js";
import { drawRobots, type DrawnStep } from "./draw-robots.js";
import { Pen } from "./pen.js";
import { Player } from "./player.js";
import { showClock, showCounts, showKey } from "./readouts.js";
import { RoadLayer } from "./road-layer.js";

/** What the user has chosen to see of a paved run. */
export class Viewer extends Player {
  readonly floor: RoadGeometry;
  readonly heat: Heat;
  readonly lockedAt: number | undefined;
  ring: number | undefined;
  /** What was drawn last. */
  scene: DrawnStep;

  private readonly roads: RoadLayer<Heat>;
  private readonly pen: Pen;
  private readonly colourings: Record<ColourBy, Colouring>;
  /** All that the panels depended on when they were last filled. */
  private panels = "";

  constructor(readonly replay: Replay) {
    const { network, robots } = replay.facts;
    const floor = floorOf(network);
    super(floor, replay.facts);
    this.floor = floor;
    this.heat = heatOf(replay.waits());
    this.lockedAt = replay.lockedAt();
    this.colourings = { kind: colouring(robots, "kind"), owner: colouring(robots, "owner") };
    this.roads = new RoadLayer(byId("roads"), this.camera, floor.cells, (pen, heat) =>
      drawRoads(pen, floor, heat),
    );
    this.pen = new Pen(byId("robots"), this.camera);
    this.scene = {
      floor: this.floor,
      moment: replay.moment(0),
      part: 1,
      showsHeat: false,
      colouring: this.colourings.kind,
    };
  }

  choiceAt(point: Cell, slip: number): number | undefined {
    return nearest(this.floor.rings, point, Math.max(0.7, slip));
  }

  select(ring: number | undefined): void {
    this.ring = ring;
  }

  /** Chooses a ring, and brings it into view. */
  choose(ring: number): void {
    this.ring = ring;
    if (!this.camera.sees(this.floor.rings[ring], -2)) this.camera.lookAt(this.floor.rings[ring]);
  }

  /** Zooms about the chosen ring, so that it stays in view. */
  override zoom(factor: number): void {
    const { camera } = this;
    const ring = this.ring === undefined ? undefined : this.floor.rings[this.ring];
    camera.zoom(factor, ring && camera.sees(ring, 0) ? camera.toScreen(ring) : undefined);
  }

  nextChoice(direction: 1 | -1): void {
    const { length } = this.floor.rings;
    this.choose(((this.ring ?? (direction > 0 ? -1 : 0)) + direction + length) % length);
  }

  nextContest(direction: 1 | -1): void {
    const contest = this.replay.contest(this.clock.step, direction, this.ring);
    if (!contest) return;
    this.clock.seek(contest.t);
    this.choose(contest.ring);
  }

  describe(point: Cell, reach: number): string[] {
    return describe(this, point, reach);
  }

  protected draw(hasMoved: boolean): void {
    const { clock, replay, floor, ring, showsHeat } = this;
    const { step, time } = clock;
    const moment = this.scene.moment.t === step ? this.scene.moment : replay.moment(step);
    const waiting = time >= (this.lockedAt ?? Infinity) ? replay.facts.waiting : undefined;
    const part = 1 - (step - time);
    const isNewRing = ring !== undefined && ring !== this.scene.ring;
    this.scene = { floor, moment, part, ring, waiting, showsHeat, colouring: this.colourings[this.colourBy] };
    this.roads.update(hasMoved, showsHeat ? this.heat : undefined);
    drawRobots(this.pen, this.scene);

    const panels = [step, ring, this.colourBy, showsHeat, clock.isPlaying, clock.speed].join();
    if (panels === this.panels) return;
    this.panels = panels;
    showClock(clock);
    byId("paid-key").hidden = showsHeat;
    showCounts(replay.facts, moment);
    showKey(this.scene.colouring, this.colourBy, showsHeat);
    showAuction(replay, this.scene);
    if (isNewRing) byId("auctions").scrollIntoView({ block: "nearest" });
  }
}
