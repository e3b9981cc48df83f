// The operator may remove a vehicle that is still on the floor. So its places stay blocked until it has stopped reporting.
import type { Obstacles } from "./obstacles.js";
import type { ManagedVehicle } from "./vehicle.js";

/** A vehicle that is on no list is never asked for its state, so it may miss one of those that are due every 30 s (6.10). */
const STRANGER_SILENCE_MS = 65_000;

export class Removals {
  /** The vehicles that were removed while they blocked something, and have not reported since. */
  private readonly pending: Set<string>;
  /** When each vehicle that is on no list last reported from the floor. */
  private readonly heardAt = new Map<string, number>();

  /** @param startedAt Until then nobody listened, so any vehicle may have reported. */
  constructor(
    private readonly obstacles: Obstacles,
    private readonly vehicles: readonly ManagedVehicle[],
    private readonly startedAt: number,
    saved: readonly string[] = [],
  ) {
    this.pending = new Set(saved);
  }

  get saved(): string[] {
    return [...this.pending];
  }

  has(name: string): boolean {
    return this.pending.has(name);
  }

  /** The operator says that the vehicle is gone. */
  add(name: string, now: number): void {
    this.pending.add(name);
    this.freeSilent(now);
  }

  /** A vehicle has reported, so it blocks where it says that it is, whatever the operator has said. */
  noteReport(name: string, now: number): void {
    this.pending.delete(name);
    if (this.obstacles.of(name).length > 0) this.heardAt.set(name, now);
    else this.heardAt.delete(name);
  }

  /** A vehicle that is on no list has left the broker. */
  noteOffline(name: string): void {
    if (this.obstacles.of(name).length > 0) this.heardAt.set(name, -Infinity);
  }

  freeSilent(now: number): void {
    for (const name of this.pending) {
      const contact = this.vehicles.find((it) => it.name === name)?.contact;
      const isGone = contact
        ? contact.isGone || contact.isSilent(now)
        : now - (this.heardAt.get(name) ?? this.startedAt) > STRANGER_SILENCE_MS;
      if (!isGone && this.obstacles.of(name).length > 0) continue;
      this.obstacles.set(name, []);
      this.pending.delete(name);
      this.heardAt.delete(name);
    }
  }
}
