/** One robot's trip. */
export interface Job {
  /** The robot's id. */
  readonly id: number;
  /** The robot's name, if a jobs file gave one in place of a number. */
  readonly name?: string;
  /** The lane cell beside the dock where it starts. */
  readonly from: number;
  /** The lane cell beside the dock where it ends. */
  readonly to: number;
  /** It may first take the road at step `start + 1`. Default 0. */
  readonly start?: number;
  /** It bids `(wait + 1) * weight`, rounded to whole units. Default: the regular class. */
  readonly weight?: number;
  readonly owner?: string;
}
