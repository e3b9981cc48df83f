// What each vehicle has paid and got. The rules themselves are the kernel's, through the ledger.
import { Ledger, type Payer } from "../../simulation/ledger.js";
import { resultsOf, type OrderAuction } from "../order/auction.js";
import type { VehicleState } from "./vehicle.js";

export class Accounts {
  private readonly ledger = new Ledger();
  private readonly payers = new Map<VehicleState, Payer>();

  join(vehicle: VehicleState): void {
    const { id, owner, totals } = vehicle;
    const payer = { id, owner, paid: totals.paid, rebate: totals.rebated };
    this.payers.set(vehicle, payer);
    this.ledger.join(payer);
    vehicle.isInFleet = true;
  }

  leave(vehicle: VehicleState): void {
    const payer = this.payers.get(vehicle) as Payer;
    this.ledger.leave(payer);
    this.payers.delete(vehicle);
    vehicle.totals.rebated = payer.rebate;
    vehicle.isInFleet = false;
  }

  /** Books an auction, and puts what each bidder pays and gets down to its present job. */
  book(auction: OrderAuction, vehicleOf: (id: number) => VehicleState): void {
    const results = resultsOf(auction);
    this.ledger.open();
    this.ledger.charge(
      results.map(({ robot }) => this.payers.get(vehicleOf(robot)) as Payer),
      results.map(({ pay }) => pay),
      results.map(({ gets }) => gets),
    );
    for (const { robot, value, pay, gets } of results) {
      const { totals, open } = vehicleOf(robot);
      totals.value += value;
      totals.paid += pay;
      const job = open.at(0);
      if (!job || (pay === 0 && gets === 0)) continue;
      if (job.begun && job.paid === 0 && pay !== 0) totals.paying++;
      open[0] = { ...job, paid: job.paid + pay, got: job.got + gets };
    }
  }

  correct(vehicle: VehicleState, rebated: number): void {
    this.creditAll();
    const payer = this.payers.get(vehicle);
    if (payer) payer.rebate = rebated;
    vehicle.totals.rebated = rebated;
  }

  /** Brings each vehicle's `rebated` up to date. */
  creditAll(): void {
    this.ledger.creditAll();
    for (const [{ totals }, { rebate }] of this.payers) totals.rebated = rebate;
  }
}
