import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { pageSettings } from "../../../../cli/manager/live-page.js";
import { MOST_CONNECTIONS, servePage } from "../../../../fleet/vda5050/as-built/page-server.js";

async function serve(frameOf = () => ({ step: 7 }), settings = {}) {
  const warnings = [];
  const page = { host: "127.0.0.1", port: 0, html: "<p>page</p>", ...settings };
  const server = await servePage(page, { traffic: "auction" }, frameOf, (it) => warnings.push(it));
  onTestFinished(() => server.close());
  const port = Number(new URL(server.url).port);
  async function ask(path, options) {
    const [response] = await once(request({ host: "127.0.0.1", port, path, ...options }).end(), "response");
    return {
      status: response.statusCode,
      headers: response.headers,
      text: (await response.toArray()).join(""),
    };
  }
  /** A browser that sends this and then reads nothing. */
  async function stalled(text) {
    const socket = connect(port, "127.0.0.1").on("error", () => undefined);
    onTestFinished(() => socket.destroy());
    await once(socket, "connect");
    socket.write(text);
    return socket;
  }
  return { port, ask, stalled, warnings };
}

test("it serves the page, the plan and a frame, and nothing else", async () => {
  const { ask } = await serve();
  const [page, plan, frame] = await Promise.all(["/", "/plan", "/frame?x"].map((path) => ask(path)));
  expect([page.text, page.headers["content-security-policy"]]).toEqual([
    "<p>page</p>",
    "frame-ancestors 'none'",
  ]);
  expect(JSON.parse(frame.text)).toEqual({ step: 7, edition: JSON.parse(plan.text).edition });
  expect(Object.keys(frame.headers).filter((name) => name.startsWith("access-control"))).toEqual([]);
  expect((await ask("/../package.json")).status).toBe(404);
  for (const method of ["POST", "PUT", "DELETE"]) expect((await ask("/frame", { method })).status).toBe(405);
});

test("only a request for the server's own host, from its own origin, is answered", async () => {
  const { ask, port } = await serve();
  const statusWith = async (headers) => (await ask("/frame", { headers })).status;
  for (const host of [`localhost:${port}`, `LOCALHOST:${port}`, "[::1]:80", "127.0.0.1"])
    expect(await statusWith({ host }), host).toBe(200);
  for (const host of [`other.example:${port}`, "127.0.0.1.example", "localhost.example", "a b"])
    expect(await statusWith({ host }), host).toBe(403);
  for (const origin of ["http://other.example", `http://127.0.0.1:${port + 1}`, "null"])
    expect(await statusWith({ origin }), origin).toBe(403);
});

test("a browser that stops reading costs one frame, however often it asks, and others are still served", async () => {
  const frameOf = vi.fn(() => ({ filler: "x".repeat(2 ** 24) }));
  const { ask, stalled } = await serve(frameOf);
  await stalled("GET /frame HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(500));
  await expect.poll(() => frameOf.mock.calls.length).toBe(1);
  expect((await ask("/plan")).status).toBe(200);
  expect(frameOf).toHaveBeenCalledTimes(1);
});

test("connections beyond the limit are dropped", async () => {
  const { ask, stalled } = await serve();
  const sockets = [];
  while (sockets.length < MOST_CONNECTIONS) sockets.push(await stalled("GET / HT"));
  await expect(ask("/")).rejects.toThrow();
  sockets[0].destroy();
  await expect.poll(() => ask("/").then(({ status }) => status, String)).toBe(200);
});

test("a manager that is starting, or a fault in a frame, ends nothing", async () => {
  const frameOf = vi.fn().mockReturnValueOnce(undefined);
  frameOf.mockImplementation(() => JSON.parse("{"));
  const { ask, warnings } = await serve(frameOf);
  expect((await ask("/frame")).status).toBe(503);
  await expect(ask("/frame")).rejects.toThrow();
  expect([warnings, (await ask("/")).status]).toEqual([
    [expect.stringContaining("the live page has failed")],
    200,
  ]);
});

test("a port in use and flags that name no address are clear errors, and other hosts get a warning", async () => {
  const { port } = await serve();
  await expect(serve(undefined, { port })).rejects.toThrow(
    `--http: cannot serve the page on port ${port} of 127.0.0.1: another program uses that port`,
  );
  expect(() => pageSettings({ http: 65_536 })).toThrow("--http");
  expect(() => pageSettings({ httpHost: "::" })).toThrow("--http-host needs --http");
  expect(() => pageSettings({ http: 80, httpHost: " " })).toThrow("--http-host: expected an address");
  const said = vi.spyOn(console, "error").mockReturnValue();
  onTestFinished(() => said.mockRestore());
  expect([pageSettings({ http: 80 }).host, said.mock.calls]).toEqual(["127.0.0.1", []]);
  expect(pageSettings({ http: 80, httpHost: "[::]" }).host).toBe("::");
  expect(said.mock.calls).toEqual([[expect.stringContaining("has no password")]]);
});
