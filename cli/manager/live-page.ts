import { basename } from "node:path";
import type { PageSettings } from "../../fleet/vda5050/as-built/page-server.js";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import { livePage } from "../replay/html.js";

export interface PageFlags {
  readonly http?: number;
  readonly httpHost?: string;
  readonly layout?: string;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/i;

/** @throws InputError if the flags name no place to serve the page. */
export function pageSettings({ http: port, httpHost, layout }: PageFlags): PageSettings | undefined {
  if (port === undefined && httpHost !== undefined) throw new InputError("--http-host needs --http");
  if (port === undefined) return undefined;
  requireWhole("--http", port, 0, 65_535);
  const host = httpHost?.trim().replace(/^\[(.*)\]$/, "$1") ?? "127.0.0.1";
  // To the system an empty name means every address.
  if (host === "") throw new InputError("--http-host: expected an address or a name, such as 192.168.1.20");
  if (!LOOPBACK.test(host))
    warn(
      `the live page has no password, so all who can reach ${host} can read every owner's jobs and weights`,
    );
  return { host, port, html: livePage(), layout: layout && basename(layout) };
}
