import type { State } from "./state.js";

const MOST_CLASHES = 10;

/** Checks from the vehicles' reports alone that no two hold one node: their last, or one that is released to them. */
export class ClashMonitor {
  reports = 0;
  readonly clashes: string[] = [];
  private readonly held = new Map<number, string[]>();
  private readonly holders = new Map<string, number>();

  /** Reports must come in the broker's order. Returns whether the vehicle holds other nodes than before. */
  see(vehicle: number, { lastNodeId, nodeStates }: State): boolean {
    this.reports++;
    const released = nodeStates.filter((node) => node.released).map(({ nodeId }) => nodeId);
    const [before, now] = [this.held.get(vehicle) ?? [], [lastNodeId, ...released].filter(Boolean)];
    for (const node of before) if (this.holders.get(node) === vehicle) this.holders.delete(node);
    for (const node of now) {
      const other = this.holders.get(node) ?? vehicle;
      if (other !== vehicle && this.clashes.length < MOST_CLASHES)
        this.clashes.push(`robots ${other} and ${vehicle} both hold ${JSON.stringify(node)}`);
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
