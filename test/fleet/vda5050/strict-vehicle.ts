// A vehicle that does what the text of VDA 5050 2.1.0 says and forgives nothing. It shares no logic with the manager.
import { pointsOf } from "../../../models/layouts/formats/nurbs.js";
import { faults, INSTANT_ACTIONS, isPath, ORDER } from "./strict-fields.js";

const REPORT_SECONDS = 30;
/** The maker's own, for a node that allows no deviation. */
const PRECISION = 0.05;
const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isOver = ({ actionStatus }) => ["FINISHED", "FAILED"].includes(actionStatus);

export class StrictVehicle {
  /** For tests: every order that it rejected, every action that it did, the state requests, and its stops. */
  rejected = [];
  performed = [];
  requests = 0;
  stops = 0;
  /** Set these to give it trouble. */
  paused = false;
  fatal = undefined;
  failing = undefined;
  /** Whether a `cancelOrder` stops it on the next node, and not where it is. */
  stopsOnNode = false;
  #mode = "AUTOMATIC";
  #order = { orderId: "", orderUpdateId: 0 };
  #last = { nodeId: "", sequenceId: 0 };
  #nodes = [];
  #edges = [];
  #actions = [];
  #instant = [];
  #warnings = [];
  #course = undefined;
  #driving = false;
  #quiet = 0;
  #headerId = 0;

  /** `send(topic, text, retain)` publishes. `unusable` lists the optional fields that make it reject an order. */
  constructor({ agv, mapId, position, speed, prefix = "uagv/v2", ...options }, send) {
    const { manufacturer, serialNumber } = agv;
    Object.assign(this, { position: { ...position }, mapId, speed, send, unusable: [], ...options });
    this.name = { manufacturer, serialNumber };
    this.topic = (kind) => `${prefix}/${manufacturer}/${serialNumber}/${kind}`;
  }

  get filters() {
    return ["order", "instantActions"].map(this.topic);
  }

  get isDriving() {
    return this.#driving;
  }

  message(content) {
    const header = { headerId: this.#headerId++, timestamp: new Date().toISOString(), version: "2.1.0" };
    return JSON.stringify({ ...header, ...this.name, ...content });
  }

  announce(connectionState) {
    this.send(this.topic("connection"), this.message({ connectionState }), true);
  }

  start() {
    this.announce("ONLINE");
    this.report();
  }

  /** Going into or out of manual mode clears the order (6.10.6). */
  setMode(mode) {
    this.#mode = mode;
    this.cancel();
  }

  cancel() {
    [this.#nodes, this.#edges, this.#course, this.#driving] = [[], [], undefined, false];
    for (const action of this.#actions) if (!isOver(action)) action.actionStatus = "FAILED";
    this.report();
  }

  hear(topic, text) {
    const message = JSON.parse(text);
    if (topic === this.topic("order")) this.#take(message);
    else if (faults(INSTANT_ACTIONS, message).length > 0) this.#reject("validationError", "instant actions");
    else for (const action of message.actions) this.#obey(action);
    this.report();
  }

  /** Lets time pass. An action takes one call. */
  drive(seconds) {
    if ((this.#quiet += seconds) >= REPORT_SECONDS) this.report();
    this.#finishStopping();
    if (this.paused || this.fatal) return this.#setDriving(false);
    const running = this.#actions.filter(({ actionStatus }) => actionStatus === "RUNNING");
    for (const action of running) {
      action.actionStatus = action.actionType === this.failing ? "FAILED" : "FINISHED";
      this.performed.push(`${action.actionType} ${action.where}`);
      if (action.actionStatus === "FINISHED") this.onFinished?.(action);
    }
    if (running.length > 0) return this.report();
    this.#setDriving(this.#nodes[0]?.released ?? false);
    if (!this.#driving) return undefined;
    const [edge, { nodePosition }] = [this.#edges[0], this.#nodes[0]];
    if (!this.#course) {
      const curve = edge.trajectory ? pointsOf(edge.trajectory) : [this.position, nodePosition];
      // After a cancelled order, it may be part of the way along.
      const detours = curve
        .slice(1)
        .map((to, i) => gap(curve[i], this.position) + gap(this.position, to) - gap(curve[i], to));
      this.#course = [...curve.slice(detours.indexOf(Math.min(...detours)) + 1, -1), nodePosition];
      this.#begin(edge);
    }
    for (let reach = seconds * Math.min(this.speed, edge.maxSpeed ?? Infinity); reach > 0;) {
      const [to, { x, y }] = [this.#course[0], this.position];
      const share = Math.min(1, reach / gap(to, this.position));
      reach -= gap(to, this.position);
      this.position = { x: x + (to.x - x) * share, y: y + (to.y - y) * share };
      if (share === 1 && this.#course.shift() && this.#course.length === 0) break;
    }
    if (this.#course.length > 0) return undefined;
    this.#edges.shift();
    this.#pass(this.#nodes.shift());
    if (!this.#nodes[0]?.released) [this.#driving, this.stops] = [false, this.stops + 1];
    return this.report();
  }

  report() {
    this.#quiet = 0;
    const fatal = this.fatal ? [{ errorType: this.fatal, errorLevel: "FATAL" }] : [];
    const state = {
      ...this.#order,
      lastNodeId: this.#last.nodeId,
      lastNodeSequenceId: this.#last.sequenceId,
      nodeStates: this.#nodes.map(({ actions, ...node }) => (void actions, node)),
      edgeStates: this.#edges.map(({ edgeId, sequenceId, released }) => ({ edgeId, sequenceId, released })),
      // Pi in 32 bits is a little above pi, and a battery's health is not always whole.
      agvPosition: {
        ...this.position,
        theta: Math.fround(Math.PI),
        mapId: this.mapId,
        positionInitialized: true,
      },
      batteryState: { batteryCharge: 80, batteryHealth: 97.5, charging: false },
      driving: this.#driving,
      paused: this.paused,
      operatingMode: this.#mode,
      actionStates: [...this.#actions, ...this.#instant].map(({ actionId, actionType, actionStatus }) => ({
        actionId,
        actionType,
        actionStatus,
      })),
      errors: [...this.#warnings, ...fatal],
      safetyState: { eStop: "NONE", fieldViolation: false },
      ...this.more,
    };
    this.send(this.topic("state"), this.message(state), this.retains);
  }

  get #hasOrder() {
    return this.#nodes.length > 0 || !this.#actions.every(isOver);
  }

  #running(type) {
    return this.#instant.filter((action) => action.actionType === type && !isOver(action));
  }

  /** An instant action (6.6.3 and 6.8.2). One whose id is still in its state is a copy, and changes nothing. */
  #obey({ actionId, actionType }) {
    if (this.#instant.some((action) => action.actionId === actionId)) return;
    const action = { actionId, actionType, actionStatus: "FINISHED" };
    this.#instant.push(action);
    if (actionType === "stateRequest") this.requests++;
    else if (actionType === "startPause") action.actionStatus = "RUNNING";
    else if (actionType === "stopPause") {
      for (const pause of this.#running("startPause")) pause.actionStatus = "FAILED";
      this.#setPaused(false);
    } else if (actionType !== "cancelOrder") action.actionStatus = "FAILED";
    else if (this.#hasOrder) action.actionStatus = "RUNNING";
    else {
      action.actionStatus = "FAILED";
      const errorReferences = [{ referenceKey: "actionId", referenceValue: actionId }];
      this.#warnings.push({ errorType: "noOrderToCancel", errorLevel: "WARNING", errorReferences });
    }
  }

  /** A pause or a cancellation is running until the vehicle stands. */
  #finishStopping() {
    const pauses = this.#running("startPause");
    const cancels = this.stopsOnNode && this.#course ? [] : this.#running("cancelOrder");
    if (pauses.length + cancels.length === 0) return;
    for (const action of [...pauses, ...cancels]) action.actionStatus = "FINISHED";
    this.#driving = false;
    if (pauses.length > 0) this.#setPaused(true);
    if (cancels.length > 0) this.cancel();
    else this.report();
  }

  #setPaused(paused) {
    this.paused = paused;
    const [from, to] = paused ? ["RUNNING", "PAUSED"] : ["PAUSED", "RUNNING"];
    for (const action of this.#actions) if (action.actionStatus === from) action.actionStatus = to;
  }

  /** The steps of figure 8. */
  #take(order) {
    const wrong = faults(ORDER, order, this.unusable);
    if (wrong.length > 0 || !isPath(order)) return this.#reject("validationError", wrong.join());
    if (this.#mode !== "AUTOMATIC") return this.#reject("orderError", "mode");
    if (this.#running("cancelOrder").length > 0) return this.#reject("orderError", "cancelling");
    const { orderId, orderUpdateId, nodes, edges } = order;
    const [first, ...rest] = nodes;
    const isNew = orderId !== this.#order.orderId;
    if (isNew) {
      if (this.#hasOrder) return this.#reject("orderError", "busy");
      const { nodePosition: at } = first;
      if (first.sequenceId !== 0) return this.#reject("validationError", "sequenceId");
      if (at.mapId !== this.mapId || gap(at, this.position) > (at.allowedDeviationXY || PRECISION))
        return this.#reject("noRouteError", "far from the first node");
      this.#actions = [];
      this.#instant = this.#instant.filter((action) => !isOver(action));
    } else {
      if (orderUpdateId === this.#order.orderUpdateId) return undefined;
      const end = this.#nodes.findLast(({ released }) => released) ?? this.#last;
      if (orderUpdateId < this.#order.orderUpdateId) return this.#reject("orderUpdateError", "old");
      if (end.sequenceId !== first.sequenceId || JSON.stringify(end) !== JSON.stringify(first))
        return this.#reject("orderUpdateError", "stitching node");
    }
    this.#order = { orderId, orderUpdateId };
    this.#warnings = [];
    this.#nodes = [...this.#nodes.filter(({ released }) => released), ...rest];
    this.#edges = [...this.#edges.filter(({ released }) => released), ...edges];
    for (const part of [...(isNew ? nodes : rest), ...edges])
      for (const action of part.actions)
        this.#actions.push({ ...action, actionStatus: "WAITING", where: part.nodeId ?? part.edgeId });
    return isNew ? this.#pass(first) : undefined;
  }

  #reject(errorType, errorDescription) {
    this.rejected.push(`${errorType}: ${errorDescription}`);
    this.#warnings.push({ errorType, errorDescription, errorLevel: "WARNING" });
  }

  #pass(node) {
    [this.#last, this.#course, this.mapId] = [node, undefined, node.nodePosition.mapId];
    this.#begin(node);
  }

  #begin({ actions }) {
    for (const action of this.#actions)
      if (actions.some(({ actionId }) => actionId === action.actionId)) action.actionStatus = "RUNNING";
  }

  #setDriving(driving) {
    if (driving === this.#driving) return;
    this.#driving = driving;
    this.report();
  }
}
