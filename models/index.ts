/**
 * Road networks, jobs and the simulator.
 * @module models
 */
export {
  SiteController,
  type ControllerOptions,
  type JobName,
  type VehicleView,
} from "./as-built/control/controller.js";
export type { Activity, ActivityState } from "./as-built/control/activity.js";
export type { HeldContest, WaitCause } from "./as-built/order/route-history.js";
export type { ControllerEvent } from "./as-built/control/events.js";
export type { JobRequest } from "./as-built/control/jobs.js";
export type { RandomJobOptions } from "./as-built/control/random-jobs.js";
export type { ControllerSnapshot } from "./as-built/control/snapshot.js";
export type { PooledTransport } from "./as-built/control/pool.js";
export type { TimeShares, TransportFigures, TransportSummary } from "./as-built/control/transport-summary.js";
export type { TransportRequest } from "./as-built/control/transports.js";
export type { Flow } from "./as-built/robots/flow.js";
export type { ControlledVehicle, OpenJob, Transport } from "./as-built/control/vehicle.js";
export type { Body } from "./as-built/floor/body.js";
export { capacityOf, type Capacity } from "./as-built/floor/capacity.js";
export { heldResource } from "./as-built/floor/floor.js";
export type { BuiltFloor, FloorKind, FloorEdge, FloorVehicle, Place } from "./as-built/floor/floor.js";
export { parseFloor, type BuiltLayout, type FloorOptions } from "./as-built/floor/read.js";
export type { Vehicle } from "./as-built/floor/vehicles.js";
export type { OrderAuction, PricedOffer } from "./as-built/order/auction.js";
export { passingOrderFor } from "./as-built/order/timetable.js";
export type { UnplannedJob } from "./as-built/order/coordinator.js";
export { NoOrderError } from "./as-built/simulation/no-order.js";
export type {
  BuiltJob,
  BuiltRobot,
  BuiltSimulation,
  Closure,
  TrafficRule,
} from "./as-built/simulation/setup.js";
export type { TaskProblem } from "./as-built/robots/robots.js";
export { simulateAsBuilt, type BuiltRun } from "./as-built/simulation/simulate.js";
export type { BuiltOwnerSummary, BuiltSummary, Delays, WaitingPlace } from "./as-built/control/summary.js";
export type {
  BuiltTraceHeader,
  BuiltTraceRobot,
  BuiltTraceStep,
  TracedActivity,
} from "./as-built/control/trace.js";
export { InputError } from "./io/input-error.js";
export type { NodeFlow } from "./layouts/demand.js";
export type { Choice } from "./layouts/formats/choice.js";
export type { Envelope } from "./layouts/graph/graph.js";
export type { Note } from "./layouts/graph/notes.js";
export { parseLayout, type Layout, type LayoutOptions } from "./layouts/read.js";
export type { NodeJob, RobotJobs } from "./layouts/robot-jobs.js";
export { grid } from "./network/grid.js";
export type { Job } from "./network/job.js";
export type { Cell, Dock, Lane, Network } from "./network/network.js";
export type { RouteChoice } from "./network/router.js";
export type { NamedRobot, OwnerSummary, Run, Summary, Trip, Wait } from "./results/summary.js";
export { traceHeader, type TraceHeader, type TraceStep } from "./results/trace.js";
export type { HeldAuction } from "./simulation/auction-record.js";
export type { DockHold } from "./simulation/traffic.js";
export type { Breakdown } from "./simulation/breakdowns.js";
export { formatJobs, parseJobs } from "./simulation/jobs-file.js";
export { CLASS_WEIGHTS, randomJobs, type RandomJobs } from "./simulation/jobs.js";
export type { Simulation } from "./simulation/setup.js";
export { simulate } from "./simulation/simulate.js";
