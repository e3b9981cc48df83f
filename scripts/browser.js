// The browsers for the pages' tests, pictures and figures.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

function onPath(...names) {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = paths.find((path) => existsSync(path));
  if (!found) throw new Error(`expected one of ${names.join(", ")} on PATH`);
  return found;
}

export const launch = () =>
  chromium.launch({
    executablePath: onPath("chromium", "chromium-browser", "google-chrome"),
    args: ["--disable-gpu", "--disable-quic"],
  });

/** Playwright drives only its own build of Firefox. With no proxy and no DNS, this one reaches only the numeric addresses that it is given. */
export async function launchFirefox() {
  const { default: puppeteer } = await import("puppeteer-core");
  return puppeteer.launch({
    browser: "firefox",
    // As long as Playwright waits for Chromium.
    timeout: 180_000,
    executablePath: onPath("firefox-esr", "firefox"),
    extraPrefsFirefox: { "network.proxy.type": 0, "network.dns.disabled": true },
  });
}
