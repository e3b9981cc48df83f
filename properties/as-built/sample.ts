import { InputError } from "../../models/io/input-error.js";
import type { NamedFloor } from "../../models/io/order-lines.js";
import { seeded } from "../../models/math/random.js";
import { smallerValues } from "../proof/smaller-values.js";
import type { Counterexample } from "../report/counterexample.js";
import type { Sampled } from "../report/report.js";
import { randomRun } from "./random-runs.js";
import { OrderRun, type OrderEvent, type OrderFault } from "./runs.js";

type Script = NamedFloor & { readonly events: readonly OrderEvent[] };

export interface OrderSamples {
  readonly sampled: Sampled;
  /** The first run with each kind of fault, made as small as it goes. */
  readonly found: Partial<Record<OrderFault["kind"], Counterexample>>;
}

function replayed({ edges, conflicts, events }: Script): OrderRun | undefined {
  try {
    const run = new OrderRun({ edges, conflicts });
    events.forEach((event) => run.take(event));
    run.finish();
    return run;
  } catch (error) {
    // Shrinking has dropped something that the script still names, so it is no valid run.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function smallest(run: OrderRun, kind: OrderFault["kind"]): Counterexample {
  const script = { ...run.floor, events: run.events };
  for (const smaller of smallerValues(script, { keep: ["id", "robot"], dropsKeys: false })) {
    const isWhole = (smaller as Script).conflicts.every((pair) => pair.length === 2);
    const again = isWhole ? replayed(smaller as Script) : undefined;
    if (again?.faults.some((fault) => fault.kind === kind)) return smallest(again, kind);
  }
  const { explanation } = run.faults.find((fault) => fault.kind === kind) as OrderFault;
  return { explanation, order: { ...run.floor, events: run.told() } };
}

export function sampleOrders(runs: number, seed: number): OrderSamples {
  const random = seeded(seed);
  const found: OrderSamples["found"] = {};
  let contested = 0;
  for (let k = 0; k < runs; k++) {
    const run = randomRun(random);
    run.finish();
    contested += Number(run.isContested);
    for (const { kind } of run.faults) found[kind] ??= smallest(run, kind);
  }
  return { sampled: { runs, contested }, found };
}
