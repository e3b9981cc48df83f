import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { Aedes } from "aedes";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { onceEach, warn, type Warn } from "../../models/io/warn.js";
import { isVehicleState, MAX_STATE } from "./link.js";

export interface Broker {
  readonly url: string;
  close(): Promise<void>;
}

/** A client that publishes more at once is disconnected. Each role has a tighter limit of its own. */
const MAX_PAYLOAD = 2 ** 20;

const MOST_WARNINGS = 100;
const REMEDY =
  "this broker speaks MQTT 3.1.1 only; set the client to 3.1.1, or use a broker such as Mosquitto";

/** MQTT 5's CONNACK (3.2) for an unsupported version, with the remedy as its reason string. Each length fits one byte. */
function refusalOfVersion5(): Buffer {
  const [connack, unsupportedVersion, reasonString] = [0x20, 0x84, 0x1f];
  const properties = [reasonString, 0, REMEDY.length, ...Buffer.from(REMEDY)];
  const body = [0, unsupportedVersion, properties.length, ...properties];
  return Buffer.from([connack, body.length, ...body]);
}

/** Starts an MQTT broker on loopback. It asks for no credentials. Port 0 takes any that is free. */
export async function startBroker(port = 0, say: Warn = warn): Promise<Broker> {
  requireWhole("--port", port, 0, 65_535);
  const sayOnce = onceEach(say, MOST_WARNINGS);
  const aedes = await Aedes.createBroker({
    queueLimit: 1000,
    preConnect: ({ conn }, { protocolVersion, clientId }, done) => {
      if (protocolVersion !== 5) return done(null, true);
      sayOnce(
        `turned away the client ${JSON.stringify(clientId.slice(0, 100))}, which speaks MQTT 5: ${REMEDY}`,
      );
      conn.write(refusalOfVersion5(), () => done(new Error(REMEDY), false));
    },
    authorizePublish: (_, { topic, payload }, done) =>
      done(
        payload.length > (isVehicleState(topic) ? MAX_STATE : MAX_PAYLOAD) || topic.startsWith("$")
          ? new Error("message refused")
          : null,
      ),
  });
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
    aedes.handle(socket);
  });
  const close = async (): Promise<void> => {
    server.close();
    for (const socket of sockets) socket.destroy();
    await new Promise<void>((done) => aedes.close(done));
  };
  try {
    await once(server.listen({ port, host: "127.0.0.1", backlog: 4096 }), "listening");
  } catch (error) {
    await close();
    throw new InputError(`cannot start a broker on port ${port}: ${(error as Error).message}`);
  }
  return { url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}
