// NVIDIA Isaac's mission client goes on reporting an order that it has finished or given up as if it were driving it.
import type { State } from "./state.js";
import { fieldsOf, listOf } from "./version-3.js";

/** It gives its order up after an error of any other type. */
const HARMLESS: readonly unknown[] = ["validationError", "orderUpdateError"];
/** In metres a second. Odometry is never quite at rest. */
const STANDSTILL = 0.01;

/** What the standard would have it report. Only a new order clears its fatal errors, so they are what 3.0 calls critical. */
export function isaacState(state: State, body: unknown): State {
  const { actionStates, velocity } = fieldsOf(body);
  const isCancelled = listOf(actionStates).some(
    ({ actionType, actionStatus }) => actionType === "cancelOrder" && actionStatus === "FINISHED",
  );
  const hasGivenUp = isCancelled || state.errors.some(({ errorType }) => !HARMLESS.includes(errorType));
  if (!hasGivenUp && state.nodeStates.length > 0) return state;
  const { vx = 0, vy = 0 } = fieldsOf(velocity);
  const driving = Math.hypot(Number(vx), Number(vy)) > STANDSTILL;
  if (!hasGivenUp) return { ...state, driving };
  return {
    ...state,
    driving,
    nodeStates: [],
    actionStates: state.actionStates?.map((action) =>
      action.actionStatus === "WAITING" ? { ...action, actionStatus: "FAILED" } : action,
    ),
    errors: state.errors.map((error) =>
      error.errorLevel === "FATAL" ? { ...error, errorLevel: "CRITICAL" } : error,
    ),
  };
}
