// What the live page is sent. Only the page that the same process serves reads it, so it has no version.
import type { Activity } from "../../../models/as-built/control/activity.js";
import type { BuiltTraceHeader } from "../../../models/as-built/control/trace.js";
import type { HeldContest } from "../../../models/as-built/order/route-history.js";

/** What does not change while a manager runs. */
export interface SitePlan {
  readonly layout?: string;
  readonly floor: Pick<BuiltTraceHeader, "cells" | "edges" | "groups" | "parking" | "clearance">;
  readonly up: 1 | -1;
  readonly traffic: string;
  readonly rule?: string;
}

export interface JobOverview {
  /** The owner's number for it. A listed or random job has none. */
  readonly id?: number;
  readonly owner?: string;
  /** A transport has none while it waits in its owner's pool. */
  readonly vehicle?: number;
  /** A place that is still to be reached first. */
  readonly via?: number;
  readonly to: number;
  readonly weight: number;
  readonly loaded?: boolean;
  /** The step from which it counts, once it is begun. */
  readonly begun?: number;
}

export interface VehicleOverview {
  readonly id: number;
  readonly name?: string;
  /** `manufacturer/serialNumber`. */
  readonly agv: string;
  readonly owner?: string;
  /** There is none unless it is in the passing order. */
  readonly place?: number;
  /** Where it last reported itself, if that is on one of the site's maps. */
  readonly position?: { readonly x: number; readonly y: number; readonly level?: string };
  /** Its contest is an index into the overview's. */
  readonly activity: Activity<number>;
  /** The places that it has still to pass, from its own on. */
  readonly route: readonly number[];
  readonly job?: JobOverview;
}

export interface OwnerOverview {
  readonly owner?: string;
  readonly done: number;
  readonly open: number;
  readonly paid: number;
  readonly got: number;
}

export interface SiteOverview {
  readonly step: number;
  readonly arrived: number;
  readonly open: number;
  readonly alarms: readonly string[];
  readonly vehicles: readonly VehicleOverview[];
  /** The first of the open jobs: those under way, those that are queued, and then those with no vehicle. */
  readonly jobs: readonly JobOverview[];
  readonly owners: readonly OwnerOverview[];
  /** Those that decided a wait. */
  readonly contests: readonly HeldContest[];
  readonly closed: readonly (readonly [from: number, to: number])[];
  readonly lost: Readonly<Record<string, number>>;
  /** Whether every vehicle has fallen silent, as when the network fails before the connection to the broker ends. */
  readonly isSilent: boolean;
}

/** The answer to one request of the page. */
export interface LiveFrame extends SiteOverview {
  /** It changes with the plan and the page, so that a page from an earlier manager knows that it must reload. */
  readonly edition: string;
  readonly hasBroker: boolean;
}
