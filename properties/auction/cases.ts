// Shapes that a claim cannot tell apart are one case, and are proved once. A case's key holds all that its
// formulas depend on: the ring size, the plan, and for a claim about the ring all that it can ask of the rules.
import { createHash } from "node:crypto";
import { integers, type Group, type Mechanism } from "../../kernel/index.js";
import { shapeOf } from "../../kernel/shape.js";
import { indicesOf } from "../contract/lists.js";
import { keepsSlotFree, layOut, placeIndex } from "../contract/movement.js";
import { isUnhindered, rulesOf } from "../contract/rules.js";
import { memo } from "../proof/memo.js";
import { isAboutRing, type Claim } from "./scene.js";
import { countOf, itemsOf, shapes, type Shard, type Skeleton } from "./shapes.js";

export interface ShapeCase {
  readonly skeleton: Skeleton;
  /** How many of the shapes that have been listed so far it stands for. */
  shapes: number;
}

type View = "agent" | "ring" | "exit";

/** Every subset of the items, each in their order, the smaller ones first. */
export const subsetsOf = (items: Group, most = Infinity): Group[] =>
  items
    .reduce<Group[]>(
      (sets, i) => sets.concat(sets.filter(({ length }) => length < most).map((set) => [...set, i])),
      [[]],
    )
    .sort((a, b) => a.length - b.length);

/** The exits that an entering robot could falsely name. */
export function falseExitsOf({ slots, bidders }: Skeleton, robot: number): number[] {
  const { move, exit } = bidders[robot];
  return move === "enter" ? indicesOf(slots).filter((other) => other !== exit) : [];
}

const fillings = memo<string>();

/** Which sets of movers, safe or not, fill the ring. No bar or limit changes that. */
function fillingSets(skeleton: Skeleton): string {
  const { slots, bidders } = skeleton;
  return fillings(`${slots} ${bidders.map(({ move, slot }) => move + slot).join()}`, () => {
    const ring = layOut(integers, skeleton);
    const byPlace = (set: Group): boolean[] =>
      indicesOf(2 * slots).map((place) => set.some((i) => placeIndex(bidders[i]) === place));
    return subsetsOf(indicesOf(bidders.length))
      .filter((set) => !keepsSlotFree(integers, ring, byPlace(set)))
      .join(";");
  });
}

/** The cases of some ring sizes, found as they are asked for and shared among the claims. */
export class Cases {
  readonly total: number;
  listed = 0;
  private readonly skeletons: Iterator<Skeleton>;
  private readonly found: Partial<Record<View, { byKey: Map<string, ShapeCase>; inOrder: ShapeCase[] }>> = {};

  constructor(
    private readonly mechanism: Mechanism,
    sizes: readonly number[],
    shard: Shard,
    private readonly views: readonly View[],
  ) {
    const listings = shapes(sizes, views.includes("exit"));
    this.total = countOf(listings, shard);
    this.skeletons = itemsOf(listings, shard);
    for (const view of views) this.found[view] = { byKey: new Map(), inOrder: [] };
  }

  static viewOf(claim: Claim): View {
    return isAboutRing(claim) ? "ring" : claim.about === "exit" ? "exit" : "agent";
  }

  /** The cases so far, fewest robots first. The list grows with `listMore`. */
  of(claim: Claim): readonly ShapeCase[] {
    return this.found[Cases.viewOf(claim)]?.inOrder ?? [];
  }

  /** Lists a few more shapes, unless all are listed. */
  listMore(): void {
    for (let count = 0; count < 50 && this.listed < this.total; count++) {
      const skeleton = this.skeletons.next().value as Skeleton;
      const common = `${skeleton.slots} ${skeleton.bidders.length} ${this.planOf(skeleton)}`;
      for (const view of this.views) {
        const { byKey, inOrder } = this.found[view] ?? { byKey: new Map<string, ShapeCase>(), inOrder: [] };
        const key = createHash("sha256")
          .update(`${common} ${this.detailOf(skeleton, view)}`)
          .digest("base64");
        const known = byKey.get(key) ?? { skeleton, shapes: 0 };
        if (known.shapes++ === 0) inOrder.push(byKey.set(key, known).get(key) as ShapeCase);
      }
      this.listed++;
    }
  }

  private planOf(skeleton: Skeleton): string {
    return JSON.stringify(this.mechanism.plan(shapeOf(skeleton)));
  }

  private detailOf(skeleton: Skeleton, view: View): string {
    if (view === "ring")
      return JSON.stringify([rulesOf(skeleton), isUnhindered(skeleton), fillingSets(skeleton)]);
    const { bidders } = skeleton;
    const lies = (view === "exit" ? bidders : []).map((bidder, i) => {
      const plans = falseExitsOf(skeleton, i).map((exit) =>
        this.planOf({ ...skeleton, bidders: bidders.with(i, { ...bidder, exit }) }),
      );
      return [...new Set(plans)].sort();
    });
    return JSON.stringify(lies);
  }
}
