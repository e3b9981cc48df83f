// Prints the kernel's lane guard in Lean, with the step of one lane that the verifier holds the simulator to.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { named, printer, textOf } from "./printer.js";

/** `forward` is printed for each number of hops below this, to see that it has only two forms. */
const HOPS_TRIED = 2 ** 14;

/** The kernel's names that Lean reserves. */
const fieldName = (key) => (key === "at" ? "atLane" : key);

const unknown = (name, keys) =>
  Object.fromEntries(keys.map((key) => [key, named(`${name}.${fieldName(key)}`)]));

const record = (value, keys) =>
  `{ ${keys.map((key) => `${fieldName(key)} := ${textOf(value[key])}`).join(", ")} }`;

const STATE = ["free", "hasHead", "next"];
const PROBE = ["asked", "at", "closer", "mark"];
const COUNTS = ["size", "onLane", "inRing", "next"];
const EVENTS = ["headEnters", "landed", "departed", "removed", "liftedFromRing"];

/** `forward` tests `hops` in plain JavaScript, so it is printed once for each outcome of that test. */
function formsOfForward({ startProbe, forward }) {
  const printAt = (hops) => {
    const probe = forward(printer, { ...unknown("probe", PROBE), hops }, unknown("lane", STATE));
    if (probe.hops !== hops + 1) throw new Error(`forward does not count hop ${hops}`);
    return record(probe, PROBE);
  };
  if (startProbe(printer, named("asked")).hops !== 0) throw new Error("a probe does not start at hop 0");
  const [moving, keeping] = [printAt(0), printAt(2)];
  for (let hops = 0; hops < HOPS_TRIED; hops++) {
    const expected = Number.isInteger(Math.log2(hops + 1)) ? moving : keeping;
    if (printAt(hops) !== expected) throw new Error(`forward leaves Brent's schedule at hop ${hops}`);
  }
  return { moving, keeping };
}

export async function definitions(kernelDir) {
  const load = (path) => import(pathToFileURL(join(kernelDir, path)).href);
  const guard = await load("guard.js");
  const { isLaneStep, isWellFormed, stateOf } = await load("../properties/network/lane.js");
  const { moving, keeping } = formsOfForward(guard);
  const entry = guard.admit(printer, named("origin"), unknown("lane", STATE), named("closer"));
  const [lane, after] = [unknown("lane", COUNTS), unknown("after", COUNTS)];
  return `-- Generated from the built kernel by scripts/lean/guard.js.
namespace Guard
open Classical
noncomputable section

structure LaneState where (free : Int) (hasHead : Prop) (next : Int)
structure Probe where (asked atLane closer mark : Int)
structure Entry where (barred : Prop) (room : Int)

def NO_LANE : Int := ${textOf(printer.whole(guard.NO_LANE))}

def startProbe (asked : Int) : Probe :=
  ${record(guard.startProbe(printer, named("asked")), PROBE)}

def forward (movesMark : Bool) (probe : Probe) (lane : LaneState) : Probe :=
  if movesMark then ${moving}
  else ${keeping}

def admit (origin : Int) (lane : LaneState) (closer : Int) : Entry :=
  ${record(entry, ["barred", "room"])}

def mayDepart (free : Int) (isCellClear : Prop) : Prop :=
  ${textOf(guard.mayDepart(printer, named("free"), named("isCellClear")))}

def mayDriveOn (isBroken isTaken : Prop) : Prop :=
  ${textOf(guard.mayDriveOn(printer, named("isBroken"), named("isTaken")))}

namespace Verifier

structure LaneCounts where (size onLane inRing next : Int)
structure LaneEvents where (headEnters : Prop) (landed departed removed liftedFromRing : Int)

def stateOf (lane : LaneCounts) : LaneState :=
  ${record(stateOf(printer, lane), STATE)}

def isWellFormed (lane : LaneCounts) : Prop :=
  ${textOf(isWellFormed(printer, lane))}

def isLaneStep (lane : LaneCounts) (events : LaneEvents) (admitted : Int) (after : LaneCounts) : Prop :=
  ${textOf(isLaneStep(printer, lane, unknown("events", EVENTS), named("admitted"), after))}

end Verifier
end
end Guard
`;
}
