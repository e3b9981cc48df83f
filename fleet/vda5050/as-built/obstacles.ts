import type { SiteController } from "../../../models/as-built/control/controller.js";
import { edgeResource, type BuiltFloor } from "../../../models/as-built/floor/floor.js";
import type { Saved } from "./saved.js";

/** The places and edges that are closed by vehicles which are not where the passing order has them, or by the operator. */
export class Obstacles {
  private readonly byName: Map<string, readonly number[]>;
  private byOperator: readonly number[] = [];

  constructor(
    private readonly floor: BuiltFloor,
    private readonly controller: SiteController,
    saved: Saved["obstacles"] = [],
  ) {
    this.byName = new Map(saved);
    this.apply([...this.byName.values()].flat());
  }

  get all(): Saved["obstacles"] {
    return [...this.byName];
  }

  of(name: string): readonly number[] {
    return this.byName.get(name) ?? [];
  }

  set(name: string, resources: readonly number[]): void {
    const old = this.of(name);
    if (String(old) === String(resources)) return;
    if (resources.length > 0) this.byName.set(name, resources);
    else this.byName.delete(name);
    this.apply([...resources, ...old]);
  }

  /** Takes all the edges that the operator has closed. */
  closeEdges(edges: Iterable<number>): void {
    const old = this.byOperator;
    this.byOperator = [...edges].map((edge) => edgeResource(this.floor, edge));
    this.apply([...this.byOperator, ...old]);
  }

  private apply(changed: readonly number[]): void {
    const closed = new Set([this.byOperator, ...this.byName.values()].flat());
    const { length: places } = this.floor.places;
    for (const resource of changed)
      if (resource < places) this.controller.block(resource, closed.has(resource));
      else this.controller.close(resource - places, closed.has(resource));
  }
}
