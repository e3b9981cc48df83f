// Which of a job's actions the layout allows on a node, and what an order says of them.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../models/io/input-error.js";
import type { LayoutAction } from "../../../models/layouts/graph/vehicle-rules.js";
import { few } from "../../../models/math/lists.js";
import type { Identity } from "../identities.js";
import type { Messages } from "../messages.js";
import { quoted } from "../state.js";
import type { JobAction, JobRequest } from "./requests.js";
import type { SiteMap } from "./site-map.js";

const isOnRequest = ({ requirementType }: LayoutAction): boolean => requirementType !== "REQUIRED";

/** The file's action with the job's further parameters, or why the two disagree. */
function merged(
  listed: LayoutAction,
  { blockingType, actionParameters = [] }: JobAction,
): LayoutAction | string {
  const own = listed.actionParameters ?? [];
  if (!/^(NONE|SOFT|HARD)$/.test(listed.blockingType)) return "a blockingType that is not NONE, SOFT or HARD";
  if (blockingType && blockingType !== listed.blockingType) return `the blockingType ${listed.blockingType}`;
  const other = own.find(({ key, value }) =>
    actionParameters.some((it) => it.key === key && !isDeepStrictEqual(it.value, value)),
  );
  if (other) return `the value ${JSON.stringify(other.value)} for ${quoted(other.key)}`;
  const added = actionParameters.filter(({ key }) => !own.some((it) => it.key === key));
  return { ...listed, actionParameters: [...own, ...added] };
}

/** The action as an order has it, or why it is not allowed there. A layout that lists no action on any node allows all. */
export function actionAt(
  map: SiteMap,
  place: number,
  fleet: number,
  asked: JobAction,
): LayoutAction | string {
  const { actions = [], forbiddenActions } = map.nodeRules(place, fleet);
  const { actionType, blockingType = "HARD" } = asked;
  const [what, where] = [quoted(actionType), `node ${quoted(map.nodeId(place))}`];
  if (forbiddenActions?.includes(actionType)) return `the layout forbids ${what} at ${where}`;
  if (!map.listsActions) return { ...asked, blockingType, requirementType: "OPTIONAL" };
  const allowed = actions.filter(isOnRequest);
  const results = allowed.filter((it) => it.actionType === actionType).map((it) => merged(it, asked));
  const found = results.find((it) => typeof it !== "string");
  if (found) return found;
  if (results.length > 0) return `the layout gives ${what} at ${where} ${results[0] as string}`;
  const types = [...new Set(allowed.map((it) => quoted(it.actionType)))];
  return `the layout does not allow ${what} at ${where}, where a job may ask for ${few(types) || "no action"}`;
}

interface Candidate {
  readonly id: number;
  readonly fleet: number;
  readonly saved: { readonly agv: Identity };
}

interface Places {
  readonly from?: readonly number[];
  readonly to: readonly number[];
}

/**
 * The vehicles and the nodes that a transport may be given, such that each of them may do its actions on each.
 * @throws InputError if there are none, with the first vehicle's reason.
 */
export function allowedFor(
  { map, messages }: { readonly map: SiteMap; readonly messages: Messages },
  candidates: readonly Candidate[],
  job: JobRequest,
  places: Places,
): Places & { readonly vehicles: readonly number[] } {
  const faultAt = ({ fleet, saved }: Candidate, end: keyof Places, place: number): string | undefined => {
    const actions = job[`${end}Actions`] ?? [];
    const fault =
      actions.length > 0 && messages.dialectOf(saved.agv).omit?.includes("actions")
        ? "actions are to be omitted from the vehicle's orders"
        : actions.map((it) => actionAt(map, place, fleet, it)).find((it) => typeof it === "string");
    return fault && `${end}Actions: ${fault}`;
  };
  const ends = ["from", "to"] as const;
  const faultOf = (vehicle: Candidate): string | undefined =>
    ends
      .map((end) => places[end]?.map((place) => faultAt(vehicle, end, place)))
      .find((faults) => faults?.every(Boolean))?.[0];
  const first = candidates.find((it) => !faultOf(it));
  if (!first) throw new InputError(faultOf(candidates[0]) as string);
  const kept = {
    from: places.from?.filter((place) => !faultAt(first, "from", place)),
    to: places.to.filter((place) => !faultAt(first, "to", place)),
  };
  const able = candidates.filter(
    (it) => !ends.some((end) => kept[end]?.some((place) => faultAt(it, end, place))),
  );
  return { ...kept, vehicles: able.map(({ id }) => id) };
}
