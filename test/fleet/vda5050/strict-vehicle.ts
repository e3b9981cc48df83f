// A vehicle that does what the text of VDA 5050 2.1.0 or 3.0.0 says and forgives nothing.
// It shares no logic with the manager.
import { pointsOf } from "../../../models/layouts/formats/nurbs.js";
import { faults, isPath } from "./strict-fields.js";
import { LEVELS, VERSION_2, VERSION_3 } from "./strict-versions.js";

const REPORT_SECONDS = 30;
/** The maker's own, for a node that allows no deviation. */
const PRECISION = 0.05;
const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isOver = ({ actionStatus }) => ["FINISHED", "FAILED"].includes(actionStatus);
const stateOf = ({ actionId, actionType, actionStatus }) => ({ actionId, actionType, actionStatus });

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
  /** What its factsheet states, and it insists on: `idLength`, `interval` in seconds, and arrays such as `order.nodes`. */
  limits = {};
  /** It publishes its factsheet at the "start", on "request", or "never". */
  factsheet = "start";
  #text;
  #seconds = 0;
  #orderedAt = -Infinity;
  #taken = undefined;
  #isCancelled = false;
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

  /**
   * `send(topic, text, retain)` publishes. `unusable` lists the optional fields that make it reject an order.
   * It speaks 3.0 if `version` begins with 3, and otherwise 2.1.
   */
  constructor({ agv, mapId, position, speed, version = "2.1", prefix, ...options }, send) {
    this.#text = version.startsWith("3") ? VERSION_3 : VERSION_2;
    const { manufacturer, serialNumber } = agv;
    Object.assign(this, { position: { ...position }, mapId, speed, send, unusable: [], ...options });
    this.name = { manufacturer, serialNumber };
    this.topic = (kind) => `${prefix ?? this.#text.prefix}/${manufacturer}/${serialNumber}/${kind}`;
  }

  get filters() {
    return ["order", "instantActions"].map(this.topic);
  }

  get isDriving() {
    return this.#driving;
  }

  get will() {
    return { topic: this.topic("connection"), payload: this.message({ connectionState: this.#text.broken }) };
  }

  get #speaks3() {
    return this.#text === VERSION_3;
  }

  message(content) {
    const header = {
      headerId: this.#headerId++,
      timestamp: new Date().toISOString(),
      version: this.#text.version,
    };
    return JSON.stringify({ ...header, ...this.name, ...content });
  }

  announce(connectionState) {
    this.send(this.topic("connection"), this.message({ connectionState }), true);
  }

  start() {
    this.announce("ONLINE");
    if (this.factsheet === "start") this.#publishFactsheet();
    this.report();
  }

  /** Going into or out of manual mode clears the order (6.10.6). An intervention keeps it (3.0.0, 6.6.6). */
  setMode(mode) {
    const keepsOrder = mode === "INTERVENED" || (this.#mode === "INTERVENED" && mode === "AUTOMATIC");
    this.#mode = mode;
    if (keepsOrder) this.report();
    else this.cancel();
  }

  /** It stops, and keeps its order and the error until it takes a new order (3.0.0, 6.6.5.1). */
  raiseCritical(errorType) {
    this.#warnings.push({ errorType, errorLevel: "CRITICAL" });
    this.report();
  }

  cancel() {
    this.#isCancelled = true;
    [this.#nodes, this.#edges, this.#course, this.#driving] = [[], [], undefined, false];
    for (const action of this.#actions) if (!isOver(action)) action.actionStatus = "FAILED";
    this.report();
  }

  hear(topic, text) {
    const message = JSON.parse(text);
    if (topic === this.topic("order")) this.#take(message);
    else if (faults(this.#text.instantActions, message).length > 0)
      this.#reject("invalid", "instant actions");
    else for (const action of message.actions) this.#obey(action);
    this.report();
  }

  /** Lets time pass. An action takes one call. */
  drive(seconds) {
    this.#seconds += seconds;
    if ((this.#quiet += seconds) >= REPORT_SECONDS) this.report();
    this.#finishStopping();
    const isCritical = this.#warnings.some(({ errorLevel }) => errorLevel === "CRITICAL");
    if (this.paused || this.fatal || isCritical || this.#mode === "INTERVENED")
      return this.#setDriving(false);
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
    for (let reach = seconds * Math.min(this.speed, this.#text.speedOf(edge) ?? Infinity); reach > 0;) {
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
      driving: this.#driving,
      paused: this.paused,
      operatingMode: this.#mode,
      errors: [...this.#warnings, ...fatal],
      ...this.#text.state({
        position: { ...this.position, mapId: this.mapId },
        actions: this.#actions.map(stateOf),
        instantActions: this.#instant.map(stateOf),
      }),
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

  #publishFactsheet() {
    const protocolLimits = this.#text.protocolLimits(this.limits);
    this.send(this.topic("factsheet"), this.message({ protocolLimits }), this.factsheet === "start");
  }

  /** An instant action (6.6.3 and 6.8.2). One whose id is still in its state is a copy, and changes nothing. */
  #obey({ actionId, actionType, actionParameters = [] }) {
    if (this.#instant.some((action) => action.actionId === actionId)) return;
    if (actionId.length > this.limits.idLength) return this.#reject("invalid", `the id of ${actionType}`);
    if (this.#speaks3 && actionType === "clearInstantActions")
      this.#instant = this.#instant.filter((action) => !isOver(action));
    this.#instant.push({ actionId, actionType, actionStatus: this.#start(actionType, actionParameters) });
    if (actionType !== "cancelOrder" || this.#instant.at(-1).actionStatus !== "FAILED") return;
    const errorReferences = [{ referenceKey: "actionId", referenceValue: actionId }];
    this.#warnings.push({ errorType: this.#text.errors.noOrder, errorLevel: "WARNING", errorReferences });
  }

  /** Returns the action's first status. */
  #start(actionType, parameters) {
    switch (actionType) {
      case "stateRequest":
        this.requests++;
        return "FINISHED";
      case "factsheetRequest":
        if (this.factsheet === "never") return "FAILED";
        this.#publishFactsheet();
        return "FINISHED";
      case "clearInstantActions":
        return this.#speaks3 ? "FINISHED" : "FAILED";
      case "startPause":
        return "RUNNING";
      case "stopPause":
        for (const pause of this.#running("startPause")) pause.actionStatus = "FAILED";
        this.#setPaused(false);
        return "FINISHED";
      case "cancelOrder": {
        const isForAnother = parameters.some(
          ({ key, value }) => key === "orderId" && value !== this.#order.orderId,
        );
        return this.#hasOrder && !(this.#speaks3 && isForAnother) ? "RUNNING" : "FAILED";
      }
      default:
        return "FAILED";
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

  /** The limit of its factsheet that an order breaks, if any. */
  #breach({ orderId, nodes, edges }) {
    const ids = [...nodes, ...edges].flatMap(({ nodeId, edgeId, actions }) => [
      nodeId ?? edgeId,
      ...actions.map(({ actionId }) => actionId),
    ]);
    const base = new Set([...this.#nodes, ...nodes.slice(1)].map(({ sequenceId }) => sequenceId));
    const needs = {
      idLength: Math.max(...[orderId, ...ids].map(({ length }) => length)),
      "order.nodes": nodes.length,
      "order.edges": edges.length,
      "state.nodeStates": base.size,
    };
    const isEarly = this.#seconds - this.#orderedAt < this.limits.interval;
    this.#orderedAt = this.#seconds;
    return isEarly ? "interval" : Object.keys(needs).find((name) => needs[name] > this.limits[name]);
  }

  /** The steps of figure 8. */
  #take(order) {
    const wrong = faults(this.#text.order, order);
    if (wrong.length > 0 || !isPath(order)) return this.#reject("invalid", wrong.join());
    const unusable = faults(this.#text.order, order, this.unusable);
    if (unusable.length > 0) return this.#reject("unusable", unusable.join());
    const breach = this.#breach(order);
    if (breach) return this.#reject("tooLarge", breach);
    if (!["AUTOMATIC", "INTERVENED"].includes(this.#mode)) return this.#reject("mode", "mode");
    if (this.#running("cancelOrder").length > 0) return this.#reject("busy", "cancelling");
    const { orderId, orderUpdateId, nodes, edges } = order;
    const [first, ...rest] = nodes;
    const isNew = orderId !== this.#order.orderId;
    const content = JSON.stringify([nodes, edges]);
    if (isNew) {
      if (this.#hasOrder) return this.#reject("busy", "busy");
      const { nodePosition: at } = first;
      if (first.sequenceId !== 0) return this.#reject("invalid", "sequenceId");
      if (this.#speaks3 && orderUpdateId !== 0) return this.#reject("invalid", "orderUpdateId");
      const offset = { x: this.position.x - at.x, y: this.position.y - at.y };
      if (at.mapId !== this.mapId || !this.#text.isWithin(offset, at.allowedDeviationXY, PRECISION))
        return this.#reject("far", "far from the first node");
      this.#actions = [];
      this.#isCancelled = false;
      if (!this.#speaks3) this.#instant = this.#instant.filter((action) => !isOver(action));
    } else {
      if (orderUpdateId === this.#order.orderUpdateId)
        return this.#speaks3 && content !== this.#taken
          ? this.#reject("SAME_ORDER_UPDATE_ID", "changed")
          : undefined;
      const end = this.#nodes.findLast(({ released }) => released) ?? this.#last;
      if (orderUpdateId < this.#order.orderUpdateId) return this.#reject("old", "old");
      if (this.#speaks3 && this.#isCancelled)
        return this.#reject("ORDER_UPDATE_FOLLOWING_CANCEL", "cancelled");
      if (end.sequenceId !== first.sequenceId || JSON.stringify(end) !== JSON.stringify(first))
        return this.#reject("stitch", "stitching node");
    }
    this.#taken = content;
    this.#order = { orderId, orderUpdateId };
    this.#warnings = [];
    this.#nodes = [...this.#nodes.filter(({ released }) => released), ...rest];
    this.#edges = [...this.#edges.filter(({ released }) => released), ...edges];
    for (const part of [...(isNew ? nodes : rest), ...edges])
      for (const action of part.actions)
        this.#actions.push({ ...action, actionStatus: "WAITING", where: part.nodeId ?? part.edgeId });
    return isNew ? this.#pass(first) : undefined;
  }

  /** `cause` is a key of the version's errors, or a type that only 3.0 has. */
  #reject(cause, errorDescription) {
    const errorType = this.#text.errors[cause] ?? cause;
    this.rejected.push(`${errorType}: ${errorDescription}`);
    this.#warnings.push({ errorType, errorDescription, errorLevel: LEVELS[errorType] ?? "WARNING" });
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
