// The figures of transports. Those before the end of a warm-up do not count.

/** Shares of a vehicle's time, which add up to 1. */
export interface TimeShares {
  /** From the start of a pick to the end of the drop, but for waiting. */
  readonly loaded: number;
  /** Driving to a pickup. */
  readonly empty: number;
  /** Standing for others, with a job. */
  readonly waiting: number;
  /** With no job, which includes driving to a parking place. */
  readonly idle: number;
}

export interface TransportFigures extends TimeShares {
  readonly requested: number;
  readonly done: number;
  readonly requestedPerHour: number;
  readonly donePerHour: number;
  /** The transports that no vehicle has at the end, and those that are under way. */
  readonly backlog: number;
  readonly underWay: number;
  /** From the request to the end of the drop, over the transports done. */
  readonly meanLeadSeconds: number | null;
  readonly p95LeadSeconds: number | null;
  /** The share of the vehicles' time that is not idle. */
  readonly utilisation: number;
}

export interface TransportSummary extends TransportFigures {
  /** The time that the figures cover. */
  readonly seconds: number;
  readonly vehicles: readonly (TimeShares & {
    readonly id: number;
    readonly name?: string;
    readonly owner?: string;
  })[];
  readonly owners?: readonly (TransportFigures & { readonly owner: string })[];
}
