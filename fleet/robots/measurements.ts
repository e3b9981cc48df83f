/** What a robot's process measured of it. */
export interface Measurements {
  /** The steps that it took part in, since its process last started. */
  readonly steps: number;
  /** Messages that it published and was delivered, and the bytes of the largest of either. */
  readonly sent: number;
  readonly received: number;
  readonly largest: number;
  /** Its longest auction, in milliseconds: from having every bid to having the outcome, */
  readonly computing: number;
  /** and from reporting its bid, so with the messages and the wait for the others. */
  readonly elapsed: number;
}

export function addUp(perRobot: readonly Measurements[]): Measurements {
  const sum = (key: keyof Measurements): number => perRobot.reduce((total, robot) => total + robot[key], 0);
  const most = (key: keyof Measurements): number =>
    perRobot.reduce((highest, robot) => Math.max(highest, robot[key]), 0);
  return {
    steps: sum("steps"),
    sent: sum("sent"),
    received: sum("received"),
    largest: most("largest"),
    computing: most("computing"),
    elapsed: most("elapsed"),
  };
}
