import { counted, figure } from "../../../../models/io/figure.js";
import type { Point } from "../../../../models/math/geometry.js";
import { FloorGeometry } from "../../built/geometry.js";
import { NONE } from "../../built/recording.js";
import type { BuiltReplay } from "../../built/replay.js";
import { aboutRobot } from "../../built/sentences.js";
import { nearest, type Box } from "../../road-geometry.js";
import { shortName } from "../../words.js";
import { byId } from "../dom.js";
import { Pen } from "../pen.js";
import { Player } from "../player.js";
import { showClock, showKey } from "../readouts.js";
import { RoadLayer } from "../road-layer.js";
import { WorstPlaces } from "../worst-places.js";
import { showAuctions } from "./auction-panel.js";
import { drawFloor } from "./draw-floor.js";
import { drawTraffic } from "./draw-traffic.js";
import { RobotColours } from "./robot-colours.js";
import { RobotsPanel, showCounts } from "./robots-panel.js";
import type { BuiltScene } from "./scene.js";

const NOWHERE = { x: Infinity, y: Infinity };

/** What the user has chosen to see of a site as built, in a replay or live. */
export class BuiltViewer extends Player {
  readonly floor: FloorGeometry;
  private robot: number | undefined;
  /** Where the chosen robot was last drawn. */
  private followed?: Point;
  /** The step that the user has gone to for the sake of its contests. */
  private contestStep?: number;
  private colours: RobotColours;
  /** The counts of jobs, where they do not follow from the recording. */
  private jobCounts?: Readonly<Record<string, number>>;
  /** Where the floor's names are written, in pixels. */
  private names: readonly Box[] = [];
  private readonly roads: RoadLayer<Float64Array>;
  private readonly pen: Pen;
  private readonly worst = new WorstPlaces(this);
  private readonly robotsPanel = new RobotsPanel(
    (robot) => this.choose(robot),
    () => this.outdatePanels(),
  );
  /** All that the panels depended on when they were last filled. */
  private panels = "";

  constructor(public replay: BuiltReplay) {
    const { facts } = replay;
    const floor = new FloorGeometry(facts);
    super(floor, facts);
    this.floor = floor;
    this.colours = new RobotColours(replay);
    this.roads = new RoadLayer(byId("roads"), this.camera, floor.cells, (pen, lost) => {
      this.names = drawFloor(pen, facts, floor, lost && { lost, most: this.mostLost });
      this.refresh();
    });
    this.pen = new Pen(byId("robots"), this.camera);
    this.showHeat();
  }

  get mostLost(): number {
    return this.replay.lost.reduce((a, b) => Math.max(a, b), 1);
  }

  /** Goes on with a later frame of a live site. */
  replace(replay: BuiltReplay, jobCounts: Readonly<Record<string, number>>): void {
    const chosen = this.robot === undefined ? NONE : replay.indexOf(this.replay.facts.robots[this.robot].id);
    this.robot = chosen === NONE ? undefined : chosen;
    this.replay = replay;
    this.jobCounts = jobCounts;
    this.colours = new RobotColours(replay);
    this.showHeat();
    this.outdatePanels();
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
    this.followed = this.contestStep = undefined;
    if (robot !== undefined) byId("waits").scrollIntoView({ block: "nearest" });
  }

  nextChoice(direction: 1 | -1): void {
    const { length } = this.replay.facts.robots;
    if (length === 0) return;
    this.select(((this.robot ?? (direction > 0 ? -1 : 0)) + direction + length) % length);
    this.bringIntoView(this.robot);
  }

  nextContest(direction: 1 | -1): void {
    const { auctions } = this.scene();
    const isBeyond = ({ t }: { t: number }): boolean => direction * (t - this.clock.step) > 0;
    const next = direction > 0 ? auctions.find(isBeyond) : auctions.findLast(isBeyond);
    if (!next) return;
    this.clock.seek(next.t);
    this.contestStep = next.t;
    this.bringIntoView(this.robot ?? this.replay.indexOf(next.auction.robot));
  }

  /** Chooses a robot that may be out of sight, and pauses so that its reason can be read. */
  choose(robot: number): void {
    // The row that was pressed is about to be hidden, and the focus would go with it.
    if (byId("waits").contains(document.activeElement)) byId("panel").focus({ preventScroll: true });
    this.clock.seek(this.clock.step);
    this.select(robot);
    this.bringIntoView(robot);
  }

  describe(point: Point, reach: number): string[] {
    const { replay } = this;
    const robot = this.choiceAt(point, reach);
    if (robot !== undefined) {
      const { title, doing, other, details } = aboutRobot(replay, robot, this.clock.step);
      return [title, doing, ...details, ...(other === undefined ? [] : [other])];
    }
    const cell = nearest(this.floor.cells, point, reach);
    if (cell === undefined) return [];
    const { parking, groups = [] } = replay.facts.floor;
    return [
      replay.places.place(cell),
      ...(parking?.includes(cell) ? ["A parking place"] : []),
      ...groups
        .filter((it) => it.cells.includes(cell))
        .map(({ name }) => `In ${shortName(name)}, which holds one robot`),
      `${counted(replay.lost[cell], "step")} of waiting here over the whole run`,
    ];
  }

  protected draw(hasMoved: boolean): void {
    const { clock, replay, colourBy, showsHeat, robot, contestStep } = this;
    const scene = this.scene();
    const hasFollowed = this.follow(robot === undefined ? undefined : scene.points[robot]);
    this.roads.update(hasMoved || hasFollowed, showsHeat ? replay.lost : undefined);
    drawTraffic(this.pen, scene, this.names);

    const panels = [clock.step, robot, colourBy, showsHeat, clock.isPlaying, clock.speed, contestStep].join();
    if (panels === this.panels) return;
    this.panels = panels;
    const isDone = ({ ended = Infinity, undone }: (typeof replay.facts.jobs)[number]): boolean =>
      ended <= clock.step && !undone;
    showClock(clock);
    showCounts(scene, this.jobCounts ?? { "jobs done": replay.facts.jobs.filter(isDone).length });
    showKey(this.colours.keyBy(colourBy), colourBy, showsHeat, colourBy === "kind" ? "job" : "robot");
    this.robotsPanel.show(scene, clock.isPlaying || this.isLive);
    showAuctions(scene, { isPlaying: clock.isPlaying || this.isLive, isSought: contestStep === clock.step });
  }

  /** Keeps the chosen robot in sight, also through a lift, unless the user has moved the map away from it. */
  private follow(point: Point | undefined): boolean {
    const { camera, followed } = this;
    this.followed = point;
    const hasMoved = point && followed && (point.x !== followed.x || point.y !== followed.y);
    if (!hasMoved || !camera.sees(followed, 0) || camera.sees(point, -0.5)) return false;
    camera.lookAt(point);
    return true;
  }

  private showHeat(): void {
    const { lost, places } = this.replay;
    byId("heat-most").textContent = figure(this.mostLost);
    this.worst.show({ steps: lost, nameOf: (cell) => places.place(cell) });
  }

  private outdatePanels(): void {
    this.panels = "";
    this.refresh();
  }

  private scene(): BuiltScene {
    const { replay, floor, robot: chosen, colours, colourBy } = this;
    const { step } = this.clock;
    const id = chosen === undefined ? undefined : replay.facts.robots[chosen].id;
    const all = replay.facts.auctions;
    return {
      replay,
      floor,
      step,
      chosen,
      colourOf: (robot) => colours.ofRobot(colourBy, robot, step),
      colourOfBidder: (bidder, t) => colours.ofBidder(colourBy, bidder, t),
      auctions:
        id === undefined ? all : all.filter((it) => it.auction.payments.some(({ robot }) => robot === id)),
      points: this.points(),
    };
  }

  private points(): (Point | undefined)[] {
    return this.replay.facts.robots.map(({ position }, robot) => {
      if (position) return this.floor.placed(position, position.level);
      const progress = this.replay.progress(robot, this.clock.time);
      return progress && this.floor.pointOf(progress);
    });
  }

  private bringIntoView(robot = NONE): void {
    const point = robot === NONE ? undefined : this.points()[robot];
    if (point && !this.camera.sees(point, -1)) this.camera.lookAt(point);
  }
}
