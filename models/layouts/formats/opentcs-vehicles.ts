// What an openTCS model says of its vehicles, and of the room that they have and take.
import { InputError, within } from "../../io/input-error.js";
import type { Point } from "../../math/geometry.js";
import {
  boxAround,
  fitsIn,
  type Box,
  type Envelope,
  type GraphNode,
  type VehicleSize,
} from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { compact } from "./key-table.js";
import { lengthsOf } from "./opentcs-driver.js";
import { METRE, VehicleKeys, type BoundingBox, type PlantModel } from "./opentcs-keys.js";

/** The box that openTCS gives a point unless it is told another. */
const DEFAULT_BOX: Box = { front: 0.5, back: 0.5, left: 0.5, right: 0.5, height: 1 };

function sizeOf(box: typeof BoundingBox.Type): Omit<VehicleSize, "name"> {
  const { length, width, height, referenceOffsetX: x = 0, referenceOffsetY: y = 0 } = box;
  return {
    length: length / METRE,
    ...(width && { width: width / METRE }),
    ...(height && { height: height / METRE }),
    ...((x || y) && { offset: { x: x / METRE, y: y / METRE } }),
  };
}

/** The room on a point. One that gives no height sets no limit to it. */
export const boxOf = (box: typeof BoundingBox.Type): Box =>
  boxAround({ height: Number.MAX_VALUE, ...sizeOf(box) });

export const envelopesOf = (
  envelopes?: readonly { readonly key: string; readonly vertex: readonly Point[] }[],
): Envelope[] | undefined =>
  envelopes?.map(({ key, vertex }) => {
    if (vertex.length < 3) throw new InputError(`vehicleEnvelope ${key}: expected at least 3 vertices`);
    return { key, corners: vertex.map(({ x, y }) => ({ x: x / METRE, y: y / METRE })) };
  });

export const vehiclesOf = ({ vehicle: vehicles = [] }: PlantModel, notes: Notes): VehicleSize[] =>
  vehicles.flatMap((vehicle) => {
    const { name = "", maxReverseVelocity, envelopeKey } = vehicle;
    const keys = within(`vehicle ${name}`, () => VehicleKeys.take(vehicle, notes));
    // openTCS takes a vehicle with no size to be a metre long.
    const {
      length = envelopeKey ? METRE : 0,
      boundingBox: [given = { length }] = [],
      maxVelocity = 0,
    } = keys;
    const lengths = notes.purpose === "paved" ? [] : lengthsOf(vehicle);
    const box = { ...given, length: Math.max(given.length, ...lengths) };
    if (!box.length) return [];
    // A model that leaves a vehicle's speeds unset has 0 for both.
    const more = compact({
      speed: maxVelocity > 0 ? maxVelocity / METRE : undefined,
      reverses: maxVelocity > 0 && maxReverseVelocity === 0 ? false : undefined,
      envelope: envelopeKey,
    });
    return [{ name, ...sizeOf(box), ...more }];
  });

/** The speed of the vehicle that reverses fastest, in the model's unit, if each that can reverse gives one. */
export const reverseSpeedOf = ({ vehicle: vehicles = [] }: PlantModel): number =>
  vehicles.reduce(
    (most, { maxReverseVelocity = Infinity }) => Math.max(most, Math.abs(maxReverseVelocity)),
    0,
  ) || Infinity;

/**
 * Every point of a model has a largest vehicle, whether or not its author set one. A box that is the same on all of
 * them is no limit if it is the default, or if it would leave one of the model's own vehicles nowhere to stand.
 */
export function withoutUnsetLimits(
  nodes: readonly GraphNode[],
  vehicles: readonly VehicleSize[],
  notes: Notes,
): readonly GraphNode[] {
  const box = nodes.at(0)?.largestVehicle;
  const isSame = (other?: Box): boolean => !!box && !!other && fitsIn(box, other) && fitsIn(other, box);
  if (!box || !nodes.every(({ largestVehicle }) => isSame(largestVehicle))) return nodes;
  const tooLarge = vehicles.find((vehicle) => !fitsIn(boxAround(vehicle), box));
  if (!tooLarge && !isSame(DEFAULT_BOX)) return nodes;
  const why = tooLarge ? `vehicle ${tooLarge.name} would fit on none` : "it is openTCS's default";
  notes.add("assumed", `the maxVehicleBoundingBox that all points share is no limit, as ${why}`);
  return nodes.map((node) => ({ ...node, largestVehicle: undefined }));
}
