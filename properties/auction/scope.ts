// A proof's scope, as data and in words, from the cases that were solved.
import { counted, figure } from "../../models/io/figure.js";
import { slotsText, type Covers } from "../report/report.js";
import type { Solved } from "./by-shape.js";
import { orderIndependent } from "./claims.js";
import { isAboutRing, type Claim } from "./scene.js";
import { countOf, shapes, WHOLE, type Shard } from "./shapes.js";

export interface Proof {
  readonly claim: Claim;
  /** What was proved with no shape listed. */
  readonly general: Covers["slots"];
  readonly solved: ReadonlyMap<number, Solved>;
  readonly shard: Shard;
}

const shapesOf = ({ about }: Claim, slots: number): number =>
  countOf(shapes([slots], about === "exit"), WHOLE);

export function coversOf({ claim, general, solved }: Proof): Covers {
  if (general === "any") return { slots: general };
  const listed = [...solved].filter(([slots]) => !general.includes(slots));
  const isWhole = ([slots, it]: [number, Solved]): boolean =>
    it.shapes === shapesOf(claim, slots) && it.ownersUpTo === undefined;
  const slots = [...general, ...listed.filter(isWhole).map(([size]) => size)].sort((a, b) => a - b);
  const partly = listed.filter((entry) => !isWhole(entry)).map(([size, it]) => ({ slots: size, ...it }));
  return { slots, ...(partly.length > 0 && { partly }) };
}

function generalText({ claim, general }: Proof): string[] {
  if (claim === orderIndependent) return ["every ring size and order of the list (Z3, contract)"];
  if (general === "any") return ["every ring size (Z3, contract and induction)"];
  return general.length > 0 && isAboutRing(claim)
    ? [`every shape of ${slotsText(general)} (Z3, shape unknown)`]
    : [];
}

function listedText({ claim, solved, shard, general }: Proof): string[] {
  const sizes = [...solved.keys()].sort((a, b) => a - b);
  if (sizes.length === 0) return [];
  const done = [...solved.values()].reduce((sum, it) => sum + it.shapes, 0);
  const total = sizes.reduce((sum, slots) => sum + shapesOf(claim, slots), 0);
  const limited =
    general === "any" ? [] : sizes.filter((slots) => solved.get(slots)?.ownersUpTo !== undefined);
  const most = Math.min(...limited.map((slots) => solved.get(slots)?.ownersUpTo ?? Infinity));
  const owners =
    limited.length > 0 ? `, on ${slotsText(limited)} for owners of up to ${counted(most, "bidder")}` : "";
  const part = `${done === total ? "all" : `${figure(done)} of`} ${counted(total, "shape")}`;
  const prefix = shard.count > 1 ? `partial, shard ${shard.index}/${shard.count}: ` : "";
  return [`${prefix}${part} of ${slotsText(sizes)}${owners} (Z3)`];
}

/** Shapes that were listed only as a check on a general proof add nothing to its scope. */
export function scopeOf(proof: Proof): string {
  const { general, solved, shard } = proof;
  if (shard.count > 1) return [...listedText(proof), ...generalText(proof)].join("; ");
  const addsNothing = general === "any" || [...solved.keys()].every((slots) => general.includes(slots));
  return [...generalText(proof), ...(addsNothing ? [] : listedText(proof))].join("; ");
}
