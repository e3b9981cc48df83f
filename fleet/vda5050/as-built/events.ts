// What the manager does for each event of the controller: it tells the owners, the accountant and the operator.
import type { ControllerEvent } from "../../../models/as-built/control/events.js";
import type { ManagerParts } from "./parts.js";

interface Port {
  readonly timeOfDay: () => number;
  readonly alarm: (message: string) => void;
}

/** Orders are not made here, but from all that is released to a vehicle, since they must be repeated. */
export function carryOut(
  event: ControllerEvent,
  { registry, owners, ledger, stops }: ManagerParts,
  port: Port,
): void {
  const ownerOf = (robot: number): string | undefined => registry.of(robot).saved.agv.owner;
  switch (event.kind) {
    case "joined":
      return ledger.add({ kind: "join", id: event.robot, owner: event.owner });
    case "left":
      return ledger.add({ kind: "leave", id: event.robot });
    case "auction": {
      const { auction, jobs } = event;
      const payments = auction.payments.map((it, i) => ({
        ...it,
        job: jobs[i]?.id,
        jobNumber: jobs[i]?.number,
      }));
      return ledger.add({ kind: "offers", time: port.timeOfDay(), ...auction, payments });
    }
    case "arrived":
      return (
        event.job && owners.end(ownerOf(event.robot), event.job, { status: "done", vehicle: event.robot })
      );
    case "assigned": {
      const { robot: vehicle, job } = event;
      return owners.tell(ownerOf(vehicle) as string, {
        id: job.id,
        status: "accepted",
        vehicle,
        paid: 0,
        got: 0,
      });
    }
    case "dropped":
      // Only a vehicle's first job can have work, so with another one dropped, what is left of it stays.
      if (event.job.begun) registry.of(event.robot).work.forget();
      return owners.end(ownerOf(event.robot), event.job, {
        status: "dropped",
        vehicle: event.robot,
        reason: event.reason,
      });
    case "cancelled": {
      const { robot: vehicle, job, leavesLoad, reason } = event;
      if (job.begun) {
        registry.of(vehicle).work.forget();
        stops.add(registry.of(vehicle));
      }
      return owners.end(ownerOf(vehicle), job, {
        status: "cancelled",
        vehicle,
        loaded: leavesLoad || undefined,
        reason,
      });
    }
    case "abandoned":
    case "withdrawn": {
      const { kind, transport, reason } = event;
      const status = kind === "abandoned" ? "dropped" : "cancelled";
      return owners.end(transport.owner, { id: transport.id, paid: 0, got: 0 }, { status, reason });
    }
    case "no-way":
      return port.alarm(`gave up a job of ${event.message}`);
    case "refused":
      return port.alarm("the kernel refused a proposed order, so the old one stands; this is a bug");
  }
}
