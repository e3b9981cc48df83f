import { figure } from "../../../../models/io/figure.js";
import { NONE } from "../../built/recording.js";
import { aboutRobot, sentenceOn } from "../../built/sentences.js";
import { byId, terms } from "../dom.js";
import { RowList, type Row } from "../row-list.js";
import type { BuiltScene } from "./scene.js";

/** The most robots that are listed. A longer list would take too long to bring up to date at each step. */
const MOST_LISTED = 100;

export function showCounts(
  { replay, step, points }: BuiltScene,
  jobs: Readonly<Record<string, number>>,
): void {
  const robots = [...points.keys()];
  const counts = {
    robots: robots.filter((robot) => replay.read(robot, "at", step) !== NONE).length,
    waiting: robots.filter((robot) => replay.losesStep(robot, step)).length,
    ...jobs,
  };
  byId("counts").replaceChildren(
    ...terms(Object.entries(counts).map(([name, count]) => [name, figure(count)])),
  );
}

/** Shows the chosen robot, or else each robot that stands, with its reason. */
export class RobotsPanel {
  private readonly standing: RowList;
  private readonly chosen = new RowList(byId("chosen"));

  constructor(
    private readonly choose: (robot: number) => void,
    redraw: () => void,
  ) {
    this.standing = new RowList(byId("standing"), redraw);
  }

  /** @param isRunning Whether the steps change by themselves. */
  show(scene: BuiltScene, isRunning: boolean): void {
    const { chosen } = scene;
    byId("standing").hidden = chosen !== undefined;
    byId("chosen").hidden = byId("unchoose").hidden = chosen === undefined;
    if (chosen === undefined) this.showStanding(scene, isRunning);
    else this.showChosen(scene, chosen);
  }

  private showStanding({ replay, step, points }: BuiltScene, isRunning: boolean): void {
    const { standing } = this;
    byId("waits-title").textContent = "Robots that stand";
    const rowOf = (robot: number): Row => ({
      key: robot,
      text: sentenceOn(replay, robot, step),
      onClick: () => this.choose(robot),
    });
    const isRobot = (key: Row["key"]): key is number => typeof key === "number" && key < points.length;
    if (isRunning && standing.holdStill((key) => (isRobot(key) ? rowOf(key) : undefined))) return;
    const isIdle = (robot: number): boolean => replay.activityOf(robot, step)?.state === "idle";
    const { focused } = standing;
    const robots = [...points.keys()]
      .filter((robot) => replay.stands(robot, step) || robot === focused)
      .sort((a, b) => Number(isIdle(a)) - Number(isIdle(b)));
    const rows = robots.filter((robot, k) => k < MOST_LISTED || robot === focused).map(rowOf);
    const remark = (text: string): Row => ({ key: "remark", text, className: "note" });
    if (robots.length > rows.length)
      rows.push(remark(`and ${figure(robots.length - rows.length)} more, which can be chosen on the map`));
    const hasBegun = step > 0 || replay.facts.isByEvent;
    const none = `${hasBegun ? "No robot stands" : "The run has yet to begin"}. Choose a robot on the map to see its job and its way.`;
    standing.show(rows.length > 0 ? rows : [remark(none)]);
  }

  private showChosen({ replay, step }: BuiltScene, robot: number): void {
    const { title, doing, other, details } = aboutRobot(replay, robot, step);
    const onClick = (): void => this.choose(replay.waitsFor(robot, step));
    byId("waits-title").textContent = title;
    this.chosen.show([
      { key: "doing", text: doing, className: "doing" },
      ...details.map((text, key) => ({ key, text })),
      ...(other === undefined ? [] : [{ key: "other", text: other, onClick }]),
    ]);
  }
}
