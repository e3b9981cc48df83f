// The strict vehicle on a real broker, in real time.
import { onTestFinished } from "vitest";
import { Link } from "../../../fleet/mqtt/link.js";
import { StrictVehicle } from "./strict-vehicle.js";

const TICK_MS = 20;

/** It loses `drop` of what it is sent. While `isMute` is set, it neither hears nor says anything. */
export function strictOn(broker, body, drop, onEnd = onTestFinished) {
  const vehicle = new StrictVehicle(body, (...message) => vehicle.isMute || link.publish(...message));
  const link = new Link({
    broker,
    name: body.agv.serialNumber,
    drop,
    will: vehicle.will,
    patient: true,
    warn: () => undefined,
    onMessage: (topic, text) => vehicle.isMute || vehicle.hear(topic, text),
    onConnect: () => vehicle.start(),
  });
  link.listen(vehicle.filters);
  const timer = setInterval(() => vehicle.drive(TICK_MS / 1000), TICK_MS);
  onEnd(() => (clearInterval(timer), link.close()));
  return vehicle;
}
