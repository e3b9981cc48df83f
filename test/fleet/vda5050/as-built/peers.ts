// A process with strict vehicles, owners or the operator, for a test that cannot reach the broker itself.
// It prints what they do and hear as JSON lines, and takes a message to send, or a vehicle's new speed, on each line of its input.
import { createInterface } from "node:readline";
import { Link } from "../../../../fleet/mqtt/link.js";
import { strictOn } from "../on-broker.js";
import { nodeAt } from "./hall.js";

const { broker, drop, bodies = [], clients = [] } = JSON.parse(process.argv.at(-1));
const print = (line) => console.log(JSON.stringify({ ...line, time: Date.now() }));

const vehicles = new Map(
  bodies.map((body) => {
    const name = body.agv.serialNumber;
    const vehicle = strictOn(broker, body, drop, () => undefined);
    const [drive, hear] = [vehicle.drive.bind(vehicle), vehicle.hear.bind(vehicle)];
    let last;
    vehicle.drive = (seconds) => {
      drive(seconds);
      const { position, paused, isDriving, rejected } = vehicle;
      const seen = { name, position, paused, isDriving, rejected };
      if (JSON.stringify(seen) !== last) print(seen);
      last = JSON.stringify(seen);
    };
    vehicle.hear = (topic, text) => {
      if (text.includes('"cancelOrder"')) print({ name, did: "cancelOrder" });
      hear(topic, text);
    };
    vehicle.onFinished = ({ actionType }) =>
      print({ name, did: `${actionType} ${nodeAt(vehicle.position)}` });
    return [name, vehicle];
  }),
);

const links = new Map(
  clients.map((name) => {
    const onMessage = (_, text) => print({ name, heard: JSON.parse(text) });
    const link = new Link({ broker, name, drop, patient: true, warn: () => undefined, onMessage });
    const status = name === "operator" ? ["sparcas/v1/main/status/operator/manager"] : [];
    link.listen([`sparcas/v1/main/to/${name}/manager`, ...status]);
    return [name, link];
  }),
);

for await (const line of createInterface({ input: process.stdin })) {
  const { name, message, speed } = JSON.parse(line);
  links.get(name)?.publish(`sparcas/v1/main/to/manager/${name}`, JSON.stringify(message));
  if (speed) vehicles.get(name).speed = speed;
}
process.exit();
