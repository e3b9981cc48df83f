// The habits of four public implementations, each built onto the strict vehicle. Give one as a body's `Vehicle`.
import { StrictVehicle } from "./strict-vehicle.js";

/** It changes what the strict vehicle hears and reports. */
class Habitual extends StrictVehicle {
  /** The strict vehicle's last state. */
  own = { nodeStates: [], actionStates: [] };

  constructor(body, send) {
    super(body, (topic, text, retain) => {
      const isState = topic.endsWith("/state");
      if (isState) this.own = JSON.parse(text);
      send(topic, isState ? JSON.stringify(this.shown(this.own)) : text, retain);
    });
  }

  hear(topic, text) {
    const message = JSON.parse(text);
    const heard = topic.endsWith("/order") ? this.order(message, text) : this.instant(message);
    if (heard) super.hear(topic, JSON.stringify(heard));
    else this.report();
  }

  shown = (state) => state;
  order = (order) => order;
  instant = (message) => message;
}

/** It drives the whole of any order that it accepts, whatever its ids and numbers and what is released. */
class Renumbering extends Habitual {
  held = { orderId: "", orderUpdateId: 0, nodes: [] };
  #count = 0;

  get #offset() {
    return this.held.nodes[0]?.sequenceId ?? 0;
  }

  accept(order) {
    this.held = order;
    const moved = (part) => ({ ...part, sequenceId: part.sequenceId - this.#offset, released: true });
    const [nodes, edges] = [order.nodes.map(moved), order.edges.map(moved)];
    return { ...order, orderId: `${this.#count++}`, orderUpdateId: 0, nodes, edges };
  }

  numbered(state) {
    const moved = (part) => ({ ...part, sequenceId: part.sequenceId + this.#offset });
    return {
      ...state,
      orderId: this.held.orderId,
      orderUpdateId: this.held.orderUpdateId,
      lastNodeSequenceId: state.lastNodeSequenceId + this.#offset,
      nodeStates: state.nodeStates.map(moved),
      edgeStates: state.edgeStates.map(moved),
    };
  }
}

/** InOrbit's connector drops an order with a node that has no theta, or with a whole number in place of a float. */
export class InOrbit extends Habitual {
  order = (order, text) => {
    const hasWholeNumber = /"allowedDeviation\w+":\d+[,}]|"knotVector":\[([^\]]*,)?\d+[,\]]/.test(text);
    return !hasWholeNumber && order.nodes.every(({ nodePosition }) => "theta" in nodePosition) && order;
  };
}

/** Isaac's mission client. `abort()` is its navigation giving up. */
export class Isaac extends Renumbering {
  #ahead = [];

  abort() {
    this.fatal = "Goal aborted";
    this.#ahead = this.own.nodeStates;
    this.cancel();
  }

  order = (order) => {
    if (this.own.nodeStates.length > 0) return undefined;
    [this.fatal, this.#ahead] = [undefined, []];
    return this.accept(order);
  };

  instant = ({ instantActions = [], ...header }) => {
    const actions = instantActions.filter(({ actionType }) => /cancelOrder|factsheet/.test(actionType));
    if (actions.some(({ actionType }) => actionType === "cancelOrder")) this.#ahead = this.own.nodeStates;
    return { ...header, actions };
  };

  shown = (state) => ({
    ...this.numbered({ ...state, nodeStates: this.#ahead.length > 0 ? this.#ahead : state.nodeStates }),
    version: "",
    manufacturer: "",
    serialNumber: "",
    orderUpdateId: 0,
    edgeStates: [],
    agvPosition: { ...state.agvPosition, mapId: "" },
    driving: this.held.nodes.length > 1,
    velocity: { vx: state.driving ? this.speed : 0, vy: 0 },
  });
}

/** The Python simulator lists every node of its order for ever. So it takes no second order, and says nothing of that. */
export class PythonSimulator extends Renumbering {
  factsheet = "never";

  order = (order) => {
    const { orderId, orderUpdateId } = this.held;
    const isNext = order.orderId === orderId && order.orderUpdateId > orderUpdateId;
    return (orderId === "" || (isNext && this.own.edgeStates.length === 0)) && this.accept(order);
  };

  instant = () => undefined;

  shown = (state) => ({ ...this.numbered(state), nodeStates: this.held.nodes, driving: false });
}

/** It lists the nodes that it has passed, and is otherwise strict. */
export class KeepsNodes extends Habitual {
  #passed = [];

  shown = (state) => {
    const { lastNodeId: nodeId, lastNodeSequenceId: last } = state;
    const earlier = this.#passed.filter(({ sequenceId }) => sequenceId < last);
    this.#passed = nodeId === "" ? [] : [...earlier, { nodeId, sequenceId: last, released: true }];
    return { ...state, nodeStates: [...this.#passed, ...state.nodeStates] };
  };
}

/** libvda5050pp begins only on its last node, stops only for a HARD action, and forgets an order that was cancelled. */
export class Libvda5050pp extends Habitual {
  order = (order) => {
    const [{ nodeId, sequenceId }] = order.nodes;
    if (sequenceId > 0 || [nodeId, ""].includes(this.own.lastNodeId)) return order;
    this.rejected.push("OrderError: not the last node");
    return undefined;
  };

  instant = (message) =>
    message.actions.every(
      ({ actionType, blockingType }) => /cancel|Pause/.test(actionType) === (blockingType === "HARD"),
    ) && message;

  shown = (state) =>
    state.actionStates.some(
      ({ actionType, actionStatus }) => actionType === "cancelOrder" && actionStatus === "FINISHED",
    )
      ? { ...state, orderId: "", orderUpdateId: 0, actionStates: [] }
      : state;
}
