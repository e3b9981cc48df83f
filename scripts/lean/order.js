// Runs the built rules of the passing order on Lean expressions. The order table's loops become quantifiers.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { lean, named, printer, textOf } from "./printer.js";

const fields = (value, names) =>
  Object.fromEntries(names.map((name) => [name, named(`${textOf(value)}.${name}`)]));
const legsFrom = (legAt) => (index) => fields(lean`${legAt} ${index}`, ["edge", "place", "turn"]);
const routeFrom = (route) => ({
  ...fields(route, ["last", "reached", "released"]),
  legAt: legsFrom(lean`${route}.legAt`),
});

function printedRoute({ legAt, last, reached, released }) {
  const { edge, place, turn } = legAt(named("leg"));
  return lean`⟨fun leg => ⟨${edge}, ${place}, ${turn}⟩, ${last}, ${reached}, ${released}⟩`;
}

/** The kernel's `OrderView` and `Proposal`, for the Lean variables `floor`, `state`, `changed` and `oldRouteOf`. */
function table({ stayOf }) {
  let count = 0;
  const fresh = (name) => named(`${name}${++count}`);
  return {
    routeOf: (robot) => routeFrom(lean`state.routeOf ${robot}`),
    joins: (edge, from, to) => lean`floor.Joins ${edge} ${from} ${to}`,
    everyIndex(last, test) {
      const index = fresh("index");
      return lean`∀ ${index} : Int, 0 ≤ ${index} → ${index} ≤ ${last} → ${test(index)}`;
    },
    everyConflict(resource, test) {
      const other = fresh("other");
      return lean`∀ ${other} : Int, floor.Lists ${resource} ${other} → ${test(other)}`;
    },
    everyStayOn(resource, counts, test) {
      const [robot, index, onEdge] = ["robot", "index", "onEdge"].map(fresh);
      const { legAt } = routeFrom(lean`state.routeOf ${robot}`);
      const stay = stayOf(printer, robot, legAt, index, lean`${onEdge} = true`);
      const passes = lean`${counts(robot)} → ${test(stay)}`;
      return lean`∀ ${robot} ${index} ${onEdge}, state.HasStay ${robot} ${index} ${onEdge} ${resource} → ${passes}`;
    },
    everyChange(test) {
      const robot = fresh("robot");
      return lean`∀ ${robot} ∈ changed, ${test(robot, routeFrom(lean`oldRouteOf ${robot}`))}`;
    },
  };
}

export async function definitions(kernelDir) {
  const kernel = await import(pathToFileURL(join(kernelDir, "passing-order.js")).href);
  const [robot, last] = ["robot", "last"].map(named);
  const [old, route] = ["old", "route"].map(named).map(routeFrom);
  const legAt = legsFrom(named("legAt"));
  const view = table(kernel);
  const define = (name, parameters, type, print, args) =>
    `noncomputable def ${name} ${parameters} : ${type} :=\n  ${textOf(print(kernel[name](printer, ...args)))}\n`;
  const rule = (name, parameters, ...args) => define(name, parameters, "Prop", (it) => it, args);
  const update = (name, parameters, ...args) => define(name, parameters, "Route", printedRoute, args);
  const ofRobot = "(floor : Floor) (state : State) (robot : Int)";
  const ofProposal = "(floor : Floor) (state : State) (changed : List Int) (oldRouteOf : Int → Route)";
  return [
    "-- Generated from kernel/passing-order.ts by scripts/lean/order.js.",
    "import Order.Types\nnamespace Order\nopen Classical\n",
    rule("isPath", "(floor : Floor) (route : Route)", view, route),
    rule("takesTurns", ofRobot, view, robot),
    rule("keepsReleased", "(old route : Route)", view, old, route),
    rule("acceptsAll", ofProposal, view, view),
    rule("mayMove", ofRobot, view, robot),
    update("standing", "(legAt : Int → Leg)", legAt),
    update("rerouted", "(old : Route) (legAt : Int → Leg) (last : Int)", old, legAt, last),
    update("afterRequest", ofRobot, view, robot),
    update("afterArrival", "(route : Route)", route),
  ].join("\n");
}
