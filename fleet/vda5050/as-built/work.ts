// A transport's actions at its pickup or drop. None is sent again unless it is known not to have been done.
import { InputError } from "../../../models/io/input-error.js";
import type { LayoutAction } from "../../../models/layouts/graph/vehicle-rules.js";
import { complaint, hasLoad, isIdle, isOver, quoted, type State } from "../state.js";
import { actionAt } from "./job-actions.js";
import { jobActionPrefix } from "./order-ids.js";
import { orderAction } from "./orders.js";
import type { JobAction } from "./requests.js";
import type { Mutable, SavedVehicle, SentOrder } from "./saved.js";
import type { SiteMap } from "./site-map.js";

export interface DueActions {
  readonly place: number;
  readonly actions: readonly JobAction[];
}

/** Whether a vehicle has a load once it has done the standard's action of that name. */
const LEAVES_LOAD = new Map([
  ["pick", true],
  ["drop", false],
]);

/** What one vehicle has to do where it stands, and how far it is with that. */
export class Work {
  due?: DueActions;

  constructor(
    private readonly saved: Mutable<Pick<SavedVehicle, "work">>,
    private readonly map: SiteMap,
    private readonly fleet: number,
  ) {}

  /** Those that have not finished, as this order has them. Call it only while there is no trouble. */
  actionsIn({ orderId }: SentOrder): object[] {
    return this.left.map((i) => orderAction(jobActionPrefix(orderId) + i, this.resolved(i) as LayoutAction));
  }

  isIn({ orderId }: SentOrder): boolean {
    return this.saved.work?.sent?.orderId === orderId;
  }

  /** @param state The vehicle's, before it gets the order. */
  send(orderId: string, state: State): void {
    this.saved.work = {
      finished: this.finished,
      sent: { orderId, after: state.orderId, hadLoad: hasLoad(state) },
    };
  }

  /** Takes each of the vehicle's states, as a later one may no longer show what has finished. */
  note({ actionStates }: State): void {
    const { work } = this.saved;
    if (!work?.sent) return;
    const prefix = jobActionPrefix(work.sent.orderId);
    const finished = (actionStates ?? [])
      .filter(({ actionId, actionStatus }) => actionId.startsWith(prefix) && actionStatus === "FINISHED")
      .map(({ actionId }) => Number(actionId.slice(prefix.length)))
      .filter((i) => Number.isSafeInteger(i) && i >= 0);
    this.saved.work = { ...work, finished: [...new Set([...work.finished, ...finished])] };
  }

  /** Takes the actions that the vehicle is to do where it stands, if any. */
  expect(due: DueActions | undefined): void {
    this.due = due;
  }

  /** Whether all that is due has finished. A vehicle that has lost the order may tell by its load what became of it. */
  isDone(state: State): boolean {
    const { due, left } = this;
    const hadLoad = this.saved.work?.sent?.hadLoad;
    if (due && left.length === 1 && this.hasLostOrder(state) && hasLoad(state) !== undefined) {
      const leavesLoad = LEAVES_LOAD.get(due.actions[left[0]].actionType);
      const wouldShow = due.actions.length === 1 && leavesLoad !== undefined && hadLoad === !leavesLoad;
      if (wouldShow) this.saved.work = { finished: hasLoad(state) === leavesLoad ? left : [] };
    }
    return due !== undefined && this.left.length === 0;
  }

  /** Why the work cannot go on without the operator. */
  trouble(state: State): string | undefined {
    const { due, left } = this;
    if (!due || left.length === 0) return undefined;
    const name = (i: number): string =>
      `${quoted(due.actions[i].actionType)} at ${quoted(this.map.nodeId(due.place))}`;
    const remedy = `the operator's resume sends it again, or with "done": true counts it as done`;
    const failed = left.find((i) => this.statusOf(state, i) === "FAILED");
    if (failed !== undefined) return `has failed ${name(failed)}${complaint(state)}; ${remedy}`;
    if (this.hasLostOrder(state)) return `no longer says whether it has done ${name(left[0])}; ${remedy}`;
    // The layout may have changed since the job was accepted.
    const refusal = left.map((i) => this.resolved(i)).find((it) => typeof it === "string");
    return refusal && `cannot do its job, as ${refusal}; the operator's resume with "done": true skips that`;
  }

  /** The operator has seen to the trouble, if there is any: the actions are to be sent again, or count as done. */
  resume(state: State | undefined, areDone: boolean): void {
    const isBusy = (i: number): boolean => {
      const status = state && this.statusOf(state, i);
      return !!status && !isOver(status);
    };
    const mayEnd = this.due && state && isIdle(state) && !this.left.some(isBusy);
    if (areDone && !mayEnd)
      throw new InputError("done: the vehicle has no pick or drop to do, or is still at it");
    if (!mayEnd) return;
    if (areDone) this.saved.work = { finished: [...this.finished, ...this.left] };
    else if (this.trouble(state)) this.saved.work = { finished: this.finished };
  }

  forget(): void {
    this.due = this.saved.work = undefined;
  }

  private get finished(): readonly number[] {
    return this.saved.work?.finished ?? [];
  }

  private get left(): number[] {
    return [...(this.due?.actions.keys() ?? [])].filter((i) => !this.finished.includes(i));
  }

  private statusOf({ actionStates }: State, index: number): string | undefined {
    const sent = this.saved.work?.sent;
    const id = sent && jobActionPrefix(sent.orderId) + index;
    return actionStates?.find(({ actionId }) => actionId === id)?.actionStatus;
  }

  private resolved(index: number): LayoutAction | string {
    const { place, actions } = this.due as DueActions;
    return actionAt(this.map, place, this.fleet, actions[index]);
  }

  /** It shows neither the order before, nor the actions. */
  private hasLostOrder(state: State): boolean {
    const sent = this.saved.work?.sent;
    return !!sent && state.orderId !== sent.after && this.left.every((i) => !this.statusOf(state, i));
  }
}
