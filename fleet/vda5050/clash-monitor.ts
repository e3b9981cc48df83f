import type { State } from "vda-5050-lib";
import type { Vehicle } from "../floor/roster.js";

const MOST_CLASHES = 10;

/** Checks from the vehicles' reports alone that no two hold one node: their last, or one that is released to them. */
export class Onlooker {
  reports = 0;
  readonly clashes: string[] = [];
  readonly home = new Set<Vehicle>();
  private readonly held = new Map<Vehicle, string[]>();
  private readonly holders = new Map<string, Vehicle>();

  /** Reports must come in the broker's order. Returns whether the vehicle holds other nodes than before. */
  see(vehicle: Vehicle, { lastNodeId, nodeStates }: State): boolean {
    this.reports++;
    if (lastNodeId === vehicle.path.at(-1)?.nodeId) this.home.add(vehicle);
    const released = nodeStates.filter((node) => node.released).map(({ nodeId }) => nodeId);
    const [before, now] = [this.held.get(vehicle) ?? [], [lastNodeId, ...released].filter(Boolean)];
    for (const node of before) if (this.holders.get(node) === vehicle) this.holders.delete(node);
    for (const node of now) {
      const other = this.holders.get(node) ?? vehicle;
      if (other !== vehicle && this.clashes.length < MOST_CLASHES)
        this.clashes.push(`robots ${other.job.id} and ${vehicle.job.id} both hold ${JSON.stringify(node)}`);
      this.holders.set(node, vehicle);
    }
    this.held.set(vehicle, now);
    return String(before) !== String(now);
  }

  /** After a time without the broker, it cannot tell which nodes have been given up. */
  forget(): void {
    this.held.clear();
    this.holders.clear();
  }
}
