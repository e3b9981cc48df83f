// Requests for transports, at random times. They depend on the demand and the seed alone.
import { InputError } from "../../io/input-error.js";
import { countUpTo } from "../../math/lists.js";
import { seeded, type Random } from "../../math/random.js";
import { MAX_STEPS } from "../../simulation/jobs.js";
import type { SiteController } from "../control/controller.js";
import { SEEDS } from "../control/random-jobs.js";
import { placeLabel, type BuiltFloor } from "../floor/floor.js";
import { stepSeconds } from "../floor/time.js";
import type { Flow } from "../robots/flow.js";

/** A backlog is held in memory. */
const MOST_REQUESTS = 2_000_000;

/** A Poisson process of all flows together, in which each request is of a flow in proportion to its rate. */
export class Requests {
  private readonly random: Random;
  /** For each flow, the requests in an hour of it and those before it. */
  private readonly rates: number[] = [];
  /** When the next one comes, in seconds. */
  private next = 0;

  /** @throws InputError if a flow is out of range, or the run would have too many requests. */
  constructor(
    private readonly floor: BuiltFloor,
    private readonly flows: readonly Flow[],
    seed: number,
    steps: number,
  ) {
    flows.forEach(({ perHour, pickSeconds = 0, dropSeconds = 0 }, i) => {
      if (![perHour, pickSeconds, dropSeconds].every((it) => it >= 0 && it < Infinity))
        throw new InputError(`demand[${i}]: expected a rate and times from 0 up`);
      this.rates.push((this.rates.at(-1) ?? 0) + perHour);
    });
    const expected = ((this.rates.at(-1) ?? 0) * steps * stepSeconds(floor)) / 3600;
    if (expected > MOST_REQUESTS)
      throw new InputError(
        `the run would have more than the limit of ${MOST_REQUESTS} requests; make it shorter`,
      );
    // Not the stream of the seed itself, from which lateness is drawn.
    this.random = seeded(seeded(seed)(SEEDS));
    this.wait();
  }

  /** Tells the controller of the requests up to this step. */
  submit(controller: SiteController, now: number): void {
    const step = stepSeconds(this.floor);
    const inSteps = (seconds = 0): number => Math.min(MAX_STEPS, Math.round(seconds / step));
    for (; this.next <= now * step; this.wait()) {
      const { from, to, owner, weight, pickSeconds, dropSeconds } = this.drawFlow();
      const transport = { from, to, owner, weight, pick: inSteps(pickSeconds), drop: inSteps(dropSeconds) };
      try {
        controller.request(transport, now);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const [a, b] = [from, to].map(([place]) =>
          place in this.floor.places ? placeLabel(this.floor, place) : place,
        );
        throw new InputError(`the flow from ${a} to ${b}: ${error.message}`);
      }
    }
  }

  private wait(): void {
    const share = (this.random(SEEDS) + 0.5) / SEEDS;
    this.next -= (3600 * Math.log(share)) / (this.rates.at(-1) ?? 0);
  }

  private drawFlow(): Flow {
    const { rates } = this;
    const point = (this.random(SEEDS) / SEEDS) * rates[rates.length - 1];
    return this.flows[
      Math.min(
        rates.length - 1,
        countUpTo(rates, point, (rate) => rate),
      )
    ];
  }
}
