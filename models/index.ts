/**
 * Road networks, jobs and the simulator.
 * @module models
 */
export type { HeldAuction } from "./auction-record.js";
export type { Breakdown } from "./breakdowns.js";
export { grid } from "./grid.js";
export { InputError } from "./input-error.js";
export type { Wait } from "./jam.js";
export { formatJobs, parseJobs } from "./jobs-file.js";
export { CLASS_WEIGHTS, randomJobs, type Job, type RandomJobs } from "./jobs.js";
export type { Choice } from "./layouts/choice.js";
export type { Note } from "./layouts/notes.js";
export { parseLayout, type Layout, type LayoutOptions } from "./layouts/read.js";
export type { Cell, Dock, Lane, Network } from "./network.js";
export type { RouteChoice } from "./router.js";
export { simulate, type Run, type Simulation } from "./simulate.js";
export type { OwnerSummary, Summary, Trip } from "./summary.js";
export { traceHeader, type TraceHeader, type TraceStep } from "./trace.js";
