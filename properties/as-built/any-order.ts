// Any floor and any passing order on it, as unknown functions, and what it means for that order to be valid.
// Validity is stated here in its own words, so that a fault in the kernel's check cannot hide in it.
import { above, all, either, equal, implies } from "../../kernel/index.js";
import { stayOf, type OrderView, type Proposal, type Route } from "../../kernel/passing-order.js";
import { terms, type Term } from "../proof/terms.js";
import { wellTyped } from "./well-typed.js";

/** A robot's use of the edge, or of the place, of one of its legs. */
export interface AnyStay {
  readonly robot: Term;
  readonly index: Term;
  readonly onEdge: Term;
}

/** Which robots are on the floor, and their routes. */
export interface AnyState {
  readonly isOnFloor: (robot: Term) => Term;
  readonly routeOf: (robot: Term) => Route<Term>;
}

/** Items for which a true `every` is known to hold. */
export interface Instances {
  readonly robots?: readonly Term[];
  readonly indices: readonly Term[];
  readonly stays: readonly AnyStay[];
}

type Loop = <T>(items: readonly T[], isItem: (item: T) => Term, test: (item: T) => Term) => Term;

function noted<T>(witnesses: T[], item: T): T[] {
  witnesses.push(item);
  return [item];
}

export class AnyOrder {
  readonly builder = terms();
  readonly arithmetic = wellTyped(this.builder.arithmetic);
  readonly one = this.arithmetic.whole(1);
  readonly facts: Term[] = [];
  /** The items that stand for a failure of an `every`. */
  readonly witnesses = { robots: [] as Term[], indices: [] as Term[], stays: [] as AnyStay[] };
  readonly state = this.anyState();
  private readonly joins = this.builder.freshFunction("Bool", "joins");
  private readonly listed = this.builder.freshFunction("Bool", "conflict");

  anyNumber(kind: string): Term {
    return this.builder.fresh("Int", kind);
  }

  anyStay(robot = this.anyNumber("robot")): AnyStay {
    return { robot, index: this.anyNumber("index"), onEdge: this.builder.fresh("Bool", "onEdge") };
  }

  anyState(): AnyState {
    const { freshFunction } = this.builder;
    const [edge, place, turn, last, reached, released] = "edge place turn last reached released"
      .split(" ")
      .map((kind) => freshFunction("Int", kind));
    return {
      isOnFloor: freshFunction("Bool", "onFloor"),
      routeOf: (robot) => ({
        legAt: (index) => ({
          edge: edge(robot, index),
          place: place(robot, index),
          turn: turn(robot, index),
        }),
        last: last(robot),
        reached: reached(robot),
        released: released(robot),
      }),
    };
  }

  /** The one route if the condition holds, and else the other. */
  eitherRoute(condition: Term, a: Route<Term>, b: Route<Term>): Route<Term> {
    const pick = <K extends string>(x: Record<K, Term>, y: Record<K, Term>, key: K): Term =>
      this.arithmetic.choose(condition, x[key], y[key]);
    return {
      legAt(index) {
        const [x, y] = [a.legAt(index), b.legAt(index)];
        return { edge: pick(x, y, "edge"), place: pick(x, y, "place"), turn: pick(x, y, "turn") };
      },
      last: pick(a, b, "last"),
      reached: pick(a, b, "reached"),
      released: pick(a, b, "released"),
    };
  }

  /** What the order table is taken to list, for any length. */
  view(state: AnyState, instances?: Instances): OrderView<Term, Term> {
    const { arithmetic, witnesses } = this;
    const every = this.loop(instances);
    return {
      routeOf: state.routeOf,
      joins: this.joins,
      everyIndex: (last, test) =>
        every(
          instances?.indices ?? noted(witnesses.indices, this.anyNumber("index")),
          (index) => this.rises(arithmetic.zero, index, last),
          test,
        ),
      everyConflict: (resource, test) =>
        every(
          instances?.stays.map((stay) => this.resourceOf(state, stay)) ?? [this.anyNumber("resource")],
          (other) => this.isListed(resource, other),
          test,
        ),
      everyStayOn: (resource, counts, test) =>
        every(
          instances?.stays ?? noted(witnesses.stays, this.anyStay()),
          (stay) =>
            all(arithmetic, [
              state.isOnFloor(stay.robot),
              counts(stay.robot),
              this.rises(arithmetic.zero, stay.index, state.routeOf(stay.robot).last),
              equal(arithmetic, resource, this.resourceOf(state, stay)),
            ]),
          ({ robot, index, onEdge }) =>
            test(stayOf(arithmetic, robot, state.routeOf(robot).legAt, index, onEdge)),
        ),
    };
  }

  /** What the order table is taken to list of a proposal, for any number of robots. */
  proposal(
    isChanged: (robot: Term) => Term,
    oldRouteOf: AnyState["routeOf"],
    instances?: Instances,
  ): Proposal<Term, Term> {
    return {
      everyChange: (test) =>
        this.loop(instances)(
          instances ? (instances.robots ?? []) : noted(this.witnesses.robots, this.anyNumber("robot")),
          isChanged,
          (robot) => test(robot, oldRouteOf(robot)),
        ),
    };
  }

  /** Each number is at least the one before it. */
  rises(...numbers: Term[]): Term {
    return all(
      this.arithmetic,
      numbers.slice(1).map((number, k) => this.arithmetic.atLeast(number, numbers[k])),
    );
  }

  next(index: Term): Term {
    return this.arithmetic.add(index, this.one);
  }

  resourceOf(state: AnyState, { robot, index, onEdge }: AnyStay): Term {
    const { edge, place } = state.routeOf(robot).legAt(index);
    return this.arithmetic.choose(onEdge, edge, place);
  }

  /** The robot has reported no more than was released, which is no more than its route has. */
  isInRange({ reached, released, last }: Route<Term>): Term {
    return this.rises(this.arithmetic.zero, reached, released, last);
  }

  /** If the route has a leg after this one, that starts where this one ends, and at a higher turn. */
  leadsOn({ legAt, last }: Route<Term>, index: Term): Term {
    const { arithmetic } = this;
    const [leg, next] = [legAt(index), legAt(this.next(index))];
    const follows = arithmetic.and(
      this.joins(next.edge, leg.place, next.place),
      above(arithmetic, next.turn, leg.turn),
    );
    return implies(arithmetic, this.rises(this.one, this.next(index), last), follows);
  }

  /** Whether the robot may be there now: on the place that it reported, or on a leg released since. */
  isHeld(state: AnyState, stay: AnyStay): Term {
    return this.isWithin(state, stay, state.routeOf(stay.robot).released);
  }

  /** Whether these are stays of two robots, are in conflict, and are held now or yet to come. */
  areRivals(state: AnyState, a: AnyStay, b: AnyStay): Term {
    const { arithmetic } = this;
    return all(arithmetic, [
      arithmetic.not(equal(arithmetic, a.robot, b.robot)),
      ...[a, b].map((stay) => this.isWithin(state, stay, state.routeOf(stay.robot).last)),
      this.conflict(this.resourceOf(state, a), this.resourceOf(state, b)),
    ]);
  }

  /** The first is given up by a move of its route whose turn comes before the second, which is not held yet. */
  goesFirst(state: AnyState, first: AnyStay, second: AnyStay): Term {
    const { arithmetic } = this;
    const { legAt, last } = state.routeOf(first.robot);
    const { turn } = state.routeOf(second.robot).legAt(second.index);
    const endsWith = (index: Term): Term =>
      arithmetic.and(arithmetic.atLeast(last, index), above(arithmetic, turn, legAt(index).turn));
    const ends = either(arithmetic, first.onEdge, endsWith(first.index), endsWith(this.next(first.index)));
    return arithmetic.and(ends, arithmetic.not(this.isHeld(state, second)));
  }

  /** An order is valid if each route is in range and leads on, and this holds of each two stays. */
  areInOrder(state: AnyState, a: AnyStay, b: AnyStay): Term {
    const { arithmetic } = this;
    const oneGoesFirst = arithmetic.or(this.goesFirst(state, a, b), this.goesFirst(state, b, a));
    return implies(arithmetic, this.areRivals(state, a, b), oneGoesFirst);
  }

  given(premises: readonly Term[], conclusion: Term): Term {
    return this.builder.given([...this.facts, ...premises], conclusion);
  }

  private isWithin(state: AnyState, { robot, index, onEdge }: AnyStay, end: Term): Term {
    const { reached } = state.routeOf(robot);
    const start = this.arithmetic.choose(onEdge, this.next(reached), reached);
    return this.arithmetic.and(state.isOnFloor(robot), this.rises(start, index, end));
  }

  /**
   * With `instances`, a true `every` holds for each of them that is among its items. Without, a false one has a
   * witness. Neither says more than is so.
   */
  private loop(instances?: Instances): Loop {
    const { arithmetic } = this;
    return (items, isItem, test) => {
      const result = this.builder.fresh("Bool", "every");
      const passes = all(
        arithmetic,
        items.map((item) => implies(arithmetic, isItem(item), test(item))),
      );
      this.facts.push(instances ? implies(arithmetic, result, passes) : implies(arithmetic, passes, result));
      return result;
    };
  }

  /** Any symmetric relation. */
  private isListed(a: Term, b: Term): Term {
    return this.arithmetic.or(this.listed(a, b), this.listed(b, a));
  }

  /** Each resource is also in conflict with itself. */
  private conflict(a: Term, b: Term): Term {
    return this.arithmetic.or(equal(this.arithmetic, a, b), this.isListed(a, b));
  }
}
