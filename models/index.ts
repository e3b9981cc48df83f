/**
 * Road networks, jobs and the simulator.
 * @module models
 */
export type { HeldAuction } from "./simulation/auction-record.js";
export type { Breakdown } from "./simulation/breakdowns.js";
export { grid } from "./network/grid.js";
export { InputError } from "./io/input-error.js";
export type { Wait } from "./simulation/jam.js";
export { formatJobs, parseJobs } from "./simulation/jobs-file.js";
export { CLASS_WEIGHTS, randomJobs, type Job, type RandomJobs } from "./simulation/jobs.js";
export type { Choice } from "./layouts/formats/choice.js";
export type { Note } from "./layouts/graph/notes.js";
export { parseLayout, type Layout, type LayoutOptions } from "./layouts/read.js";
export type { Cell, Dock, Lane, Network } from "./network/network.js";
export type { RouteChoice } from "./network/router.js";
export { simulate, type Run, type Simulation } from "./simulation/simulate.js";
export type { OwnerSummary, Summary, Trip } from "./results/summary.js";
export { traceHeader, type TraceHeader, type TraceStep } from "./results/trace.js";
