// Serves the live page. The page asks for each frame, so nothing is ever queued for a browser that has stopped reading.
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { isIP, type AddressInfo } from "node:net";
import { InputError } from "../../../models/io/input-error.js";
import { causeOf } from "../../../models/io/system-error.js";
import { onceEach, type Warn } from "../../../models/io/warn.js";
import { digestOf } from "../../mqtt/wire.js";
import type { LiveFrame, SitePlan } from "./overview-format.js";

/** It is plain data, as it may cross to another process. */
export interface PageSettings {
  readonly host: string;
  readonly port: number;
  readonly html: string;
  /** The name of the layout's file. */
  readonly layout?: string;
}

/** It has no frame until the manager has read its journal. */
export type FrameSource = () => Omit<LiveFrame, "edition"> | undefined;

export interface PageServer {
  readonly url: string;
  close(): void;
}

/** Each connection gets one answer, so these bound the memory that browsers can take. */
export const MOST_CONNECTIONS = 64;
const LONGEST_CONNECTION_MS = 10_000;
/** A frame serves all browsers for this long, or for so many times as long as it took to make. */
const FRAME_MS = 200;
const REST_FACTOR = 20;
const MOST_WARNINGS = 10;

const HEADERS = {
  Allow: "GET, HEAD",
  "Cache-Control": "no-store",
  Connection: "close",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Another site can point a name of its own at this address and so share the page's origin, but it cannot do so with a number. */
function isOwnHost(header: string | undefined, host: string): boolean {
  if (header === undefined || !URL.canParse(`http://${header}`)) return false;
  const { hostname } = new URL(`http://${header}`);
  return isIP(hostname.replace(/^\[|\]$/g, "")) !== 0 || ["localhost", host.toLowerCase()].includes(hostname);
}

interface Content {
  readonly body: Buffer | string;
  readonly type: string;
  /** By `performance.now`, for what grows old. */
  readonly madeAt?: number;
}

const plain = (text: string): Content => ({ body: `${text}\n`, type: "text/plain" });
const json = (value: object): Content => ({
  body: Buffer.from(JSON.stringify(value)),
  type: "application/json",
});

function cachedFrames(frameOf: FrameSource, edition: string): () => Content | undefined {
  let cached: { content: Content; until: number } | undefined;
  return () => {
    const started = performance.now();
    if (cached && started < cached.until) return cached.content;
    const frame = frameOf();
    if (!frame) return undefined;
    const content = { ...json({ ...frame, edition }), madeAt: started };
    const ended = performance.now();
    cached = { content, until: ended + Math.max(FRAME_MS, REST_FACTOR * (ended - started)) };
    return content;
  };
}

/** @throws InputError if it cannot listen there. */
export async function servePage(
  { host, port, html }: PageSettings,
  plan: SitePlan,
  frameOf: FrameSource,
  warn: Warn,
): Promise<PageServer> {
  const edition = digestOf(html + JSON.stringify(plan));
  const page = { body: Buffer.from(html), type: "text/html" };
  const planned = json({ ...plan, edition });
  const paths = new Map<string, () => Content | undefined>([
    ["/", () => page],
    ["/plan", () => planned],
    ["/frame", cachedFrames(frameOf, edition)],
  ]);
  const answer = ({ method, url = "", headers }: IncomingMessage): [status: number, content: Content] => {
    const isForeign = headers.origin !== undefined && headers.origin !== `http://${headers.host}`;
    if (!isOwnHost(headers.host, host) || isForeign)
      return [403, plain("Open this page by its address, or by the name that --http-host gives.")];
    if (method !== "GET" && method !== "HEAD") return [405, plain("This page is read-only.")];
    const contentOf = paths.get(url.split("?")[0]);
    if (!contentOf) return [404, plain("There is no such page.")];
    const content = contentOf();
    return content ? [200, content] : [503, plain("The manager is starting.")];
  };
  // No fault of the page may end the manager, be it a bug or a connection that cannot be accepted.
  const warnOnce = onceEach(warn, MOST_WARNINGS);
  const onError = (error: unknown): void => warnOnce(`the live page has failed: ${String(error)}`);
  const server = createServer((request, response) => {
    try {
      const [status, { body, type, madeAt }] = answer(request);
      const age = madeAt !== undefined && { Age: Math.floor((performance.now() - madeAt) / 1000) };
      response.writeHead(status, { ...HEADERS, ...age, "Content-Type": `${type}; charset=utf-8` }).end(body);
    } catch (error) {
      onError(error);
      response.destroy();
    }
  });
  server.maxConnections = MOST_CONNECTIONS;
  server.maxRequestsPerSocket = 1;
  server.on("dropRequest", (_, socket) => socket.destroy());
  server.on("connection", (socket) => {
    const timer = setTimeout(() => socket.destroy(), LONGEST_CONNECTION_MS);
    socket.once("close", () => clearTimeout(timer));
  });
  try {
    await once(server.listen({ host, port }), "listening");
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    const cause = failure.code === "EADDRINUSE" ? "another program uses that port" : causeOf(failure);
    throw new InputError(`--http: cannot serve the page on port ${port} of ${host}: ${cause}`);
  }
  server.on("error", onError);
  const { port: bound } = server.address() as AddressInfo;
  return {
    url: `http://${isIP(host) === 6 ? `[${host}]` : host}:${bound}/`,
    close: () => server.close().closeAllConnections(),
  };
}
