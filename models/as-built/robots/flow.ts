/** Transports between two stations, requested at random at a mean rate. */
export interface Flow {
  /** The places that would do for the pickup and for the drop, the best first. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly perHour: number;
  /** Whose vehicles do them. Without one, any vehicle may. */
  readonly owner?: string;
  /** What one step of delay costs. Default: the regular class. */
  readonly weight?: number;
  /** Default 0. */
  readonly pickSeconds?: number;
  readonly dropSeconds?: number;
}
