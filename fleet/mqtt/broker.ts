import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { Aedes } from "aedes";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { isVehicleState, MAX_STATE } from "./link.js";

export interface Broker {
  readonly url: string;
  close(): Promise<void>;
}

/** A client that publishes more at once is disconnected. Each role has a tighter limit of its own. */
const MAX_PAYLOAD = 2 ** 20;

/** Starts an MQTT broker on loopback. It asks for no credentials. Port 0 takes any that is free. */
export async function startBroker(port = 0): Promise<Broker> {
  requireWhole("--port", port, 0, 65_535);
  const aedes = await Aedes.createBroker({
    queueLimit: 1000,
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
