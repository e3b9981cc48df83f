/** What a robot's process measured of it. */
export interface Tally {
  /** The steps that it took part in, since its process last started. */
  readonly steps: number;
  /** Messages that it published and was delivered, and the bytes of the largest of either. */
  readonly sent: number;
  readonly received: number;
  readonly largest: number;
  /** Its longest auction, in milliseconds, as `AuctionTime` defines them. */
  readonly computing: number;
  readonly elapsed: number;
}

export function addUp(tallies: readonly Tally[]): Tally {
  const sum = (key: keyof Tally): number => tallies.reduce((total, tally) => total + tally[key], 0);
  const most = (key: keyof Tally): number =>
    tallies.reduce((highest, tally) => Math.max(highest, tally[key]), 0);
  return {
    ...{ steps: sum("steps"), sent: sum("sent"), received: sum("received") },
    ...{ largest: most("largest"), computing: most("computing"), elapsed: most("elapsed") },
  };
}
