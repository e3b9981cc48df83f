// Judges vehicles on the workspace by their own reports, with none of the manager's code.

const CELL = /^x(\d+)y(\d+)$/;

/** The places that a report lays claim to: those under the vehicle, its last node, and the nodes released to it. */
export function claims({ agvPosition, mobileRobotPosition, lastNodeId, nodeStates }) {
  const { x, y } = agvPosition ?? mobileRobotPosition;
  const under = [Math.floor(x), Math.ceil(x)]
    .flatMap((i) => [Math.floor(y), Math.ceil(y)].map((j) => [i, j]))
    .filter(([i, j]) => Math.hypot(i - x, j - y) < 0.75)
    .map(([i, j]) => `x${i}y${j}`);
  const released = nodeStates
    .filter(({ released, nodeId }) => released && !nodeId.endsWith(".resume"))
    .map(({ nodePosition }) => `x${nodePosition.x}y${nodePosition.y}`);
  return new Set([...under, ...released, ...(CELL.test(lastNodeId) ? [lastNodeId] : [])]);
}

export class Witness {
  /** Each time that two vehicles held one place. */
  clashes = [];
  /** By serial number: the last report, and the cells reported in turn. */
  latest = new Map();
  visited = new Map();
  #claims = new Map();

  forget() {
    this.#claims.clear();
  }

  see(state) {
    const { serialNumber, lastNodeId } = state;
    const own = claims(state);
    this.#claims.set(serialNumber, own);
    this.latest.set(serialNumber, state);
    for (const [other, theirs] of this.#claims)
      for (const place of own)
        if (other !== serialNumber && theirs.has(place))
          this.clashes.push(`${serialNumber} and ${other} both hold ${place}`);
    const cells = this.visited.get(serialNumber) ?? [];
    if (CELL.test(lastNodeId) && cells.at(-1) !== lastNodeId)
      this.visited.set(serialNumber, [...cells, lastNodeId]);
  }
}

/** The same list for each robot, from the lines of a trace. */
export function visits(network, steps) {
  const visited = new Map();
  for (const [id, cell] of steps.flatMap(({ at }) => Object.entries(at))) {
    const [name, cells] = [`x${network.cells[cell].x}y${network.cells[cell].y}`, visited.get(id) ?? []];
    if (cells.at(-1) !== name) visited.set(id, [...cells, name]);
  }
  return visited;
}
