import { counted } from "../../../../models/io/figure.js";
import type { Point } from "../../../../models/math/geometry.js";
import { FloorGeometry } from "../../built/geometry.js";
import { NONE } from "../../built/recording.js";
import type { BuiltReplay } from "../../built/replay.js";
import { nearest } from "../../road-geometry.js";
import { colouring, type Colouring } from "../colours.js";
import { byId } from "../dom.js";
import { Pen } from "../pen.js";
import { Player } from "../player.js";
import { showClock, showKey } from "../readouts.js";
import { RoadLayer } from "../road-layer.js";
import { showAuctions } from "./auction-panel.js";
import { drawFloor } from "./draw-floor.js";
import { drawTraffic } from "./draw-traffic.js";
import { aboutRobot, showCounts, showRobots } from "./robots-panel.js";
import type { BuiltScene } from "./scene.js";

const IDLE = "#8b95a5";
const NOWHERE = { x: Infinity, y: Infinity };

/** What the user has chosen to see of a run as built. */
export class BuiltViewer extends Player {
  readonly floor: FloorGeometry;
  readonly mostLost: number;
  private robot: number | undefined;
  private readonly roads: RoadLayer<Float64Array>;
  private readonly pen: Pen;
  private readonly byOwner: Colouring;
  /** A robot's class changes with its job, so this colours jobs, by the first of each kind. */
  private readonly byKind: Colouring;
  private readonly kinds: string[];
  /** All that the panels depended on when they were last filled. */
  private panels = "";

  constructor(readonly replay: BuiltReplay) {
    const { facts, lost } = replay;
    const floor = new FloorGeometry(facts);
    super(floor, facts);
    this.floor = floor;
    this.mostLost = lost.reduce((a, b) => Math.max(a, b), 1);
    this.kinds = [...new Set(facts.jobs.map(({ kind }) => kind))];
    this.byKind = colouring(
      facts.jobs.map(({ kind }) => ({ id: this.kinds.indexOf(kind), kind })),
      "kind",
    );
    this.byOwner = colouring(
      facts.robots.map(({ owner }, id) => ({ id, owner, kind: "" })),
      "owner",
    );
    this.roads = new RoadLayer(byId("roads"), this.camera, floor.cells, (pen, heat) =>
      drawFloor(pen, facts, floor, heat && { lost: heat, most: this.mostLost }),
    );
    this.pen = new Pen(byId("robots"), this.camera);
  }

  choiceAt(point: Point, slip: number): number | undefined {
    return nearest(
      this.points().map((it) => it ?? NOWHERE),
      point,
      Math.max(0.5, slip),
    );
  }

  select(robot: number | undefined): void {
    this.robot = robot;
  }

  nextChoice(direction: 1 | -1): void {
    const { length } = this.run.robots;
    this.robot = ((this.robot ?? (direction > 0 ? -1 : 0)) + direction + length) % length;
    this.bringIntoView(this.robot);
  }

  nextContest(direction: 1 | -1): void {
    const { auctions } = this.scene();
    const isBeyond = ({ t }: { t: number }): boolean => direction * (t - this.clock.step) > 0;
    const next = direction > 0 ? auctions.find(isBeyond) : auctions.findLast(isBeyond);
    if (!next) return;
    this.clock.seek(next.t);
    this.bringIntoView(this.replay.indexOf(next.auction.robot));
  }

  describe(point: Point, reach: number): string[] {
    const { replay } = this;
    const robot = this.choiceAt(point, reach);
    if (robot !== undefined) return aboutRobot(replay, robot, this.clock.step);
    const cell = nearest(this.floor.cells, point, reach);
    if (cell === undefined) return [];
    const { cells, parking, groups = [] } = replay.facts.floor;
    const { level } = cells[cell];
    return [
      `${replay.placeName(cell)}${this.floor.levels.length > 1 ? ` on ${level}` : ""}`,
      ...(parking?.includes(cell) ? ["A parking place"] : []),
      ...groups
        .filter((it) => it.cells.includes(cell))
        .map(({ name }) => `In ${name}, which holds one robot`),
      `${counted(replay.lost[cell], "step")} of waiting here over the whole run`,
    ];
  }

  protected draw(hasMoved: boolean): void {
    const { clock, replay, colourBy, showsHeat, robot } = this;
    const scene = this.scene();
    this.roads.update(hasMoved, showsHeat ? replay.lost : undefined);
    drawTraffic(this.pen, scene);

    const panels = [clock.step, robot, colourBy, showsHeat, clock.isPlaying, clock.speed].join();
    if (panels === this.panels) return;
    this.panels = panels;
    showClock(clock);
    showCounts(scene);
    showKey(
      colourBy === "owner" ? this.byOwner : this.byKind,
      colourBy,
      showsHeat,
      colourBy === "kind" ? "job" : "robot",
    );
    showRobots(scene, (chosen) => this.select(chosen));
    showAuctions(scene);
  }

  private scene(): BuiltScene {
    const { replay, floor, robot: chosen } = this;
    const { step } = this.clock;
    const id = chosen === undefined ? undefined : replay.facts.robots[chosen].id;
    const colourOf = (robot: number): string => {
      if (this.colourBy === "owner") return this.byOwner.colourOf(robot);
      const job = replay.jobOf(robot, step);
      return job ? this.byKind.colourOf(this.kinds.indexOf(job.kind)) : IDLE;
    };
    const all = replay.facts.auctions;
    const auctions =
      id === undefined ? all : all.filter((it) => it.auction.payments.some(({ robot }) => robot === id));
    return { replay, floor, step, chosen, colourOf, auctions, points: this.points() };
  }

  private points(): (Point | undefined)[] {
    return this.run.robots.map((_, robot) => {
      const progress = this.replay.progress(robot, this.clock.time);
      return progress && this.floor.pointOf(progress);
    });
  }

  private bringIntoView(robot: number): void {
    const point = robot === NONE ? undefined : this.points()[robot];
    if (point && !this.camera.sees(point, -1)) this.camera.lookAt(point);
  }
}
