// Finds rosnodejs, the message definitions and the master, or says what to install. It loads none of them.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { createRequire } from "node:module";
import { basename, delimiter, dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { InputError } from "../../models/io/input-error.js";

/** The three messages, and those that they are made of. */
const MESSAGES = {
  std_msgs: ["Header"],
  geometry_msgs: [
    "Point",
    "Quaternion",
    "Pose",
    "PoseWithCovariance",
    "Vector3",
    "Twist",
    "TwistWithCovariance",
  ],
  nav_msgs: ["Odometry"],
  rosgraph_msgs: ["Clock"],
};
const MASTER_PATIENCE_MS = 10_000;

export interface Installation {
  /** The path of rosnodejs. */
  readonly library: string;
  /** Each `.msg` file, by its place under a folder of packages. */
  readonly definitions: Readonly<Record<string, string>>;
  readonly master: string;
}

function findLibrary(): string {
  try {
    return createRequire(import.meta.url).resolve("rosnodejs");
  } catch {
    throw new InputError(
      "ROS needs the package rosnodejs; install it beside sparcas: npm install rosnodejs@3.1",
    );
  }
}

export function findDefinitions(path = process.env.ROS_PACKAGE_PATH || "/usr/share"): Record<string, string> {
  const definitions: Record<string, string> = {};
  const missing = new Set<string>();
  for (const [name, types] of Object.entries(MESSAGES)) {
    const folders = path
      .split(delimiter)
      .map((folder) => (basename(folder) === name ? dirname(folder) : folder));
    for (const place of types.map((type) => join(name, "msg", `${type}.msg`))) {
      const file = folders.map((folder) => join(folder, place)).find(existsSync);
      if (file) definitions[place] = file;
      else missing.add(name);
    }
  }
  if (missing.size === 0) return definitions;
  const debian = [...missing].map((name) => `ros-${name.replace("_", "-")}`).join(" ");
  throw new InputError(
    `ROS messages: found no ${[...missing].join(", ")} in ${path}; install them (Debian: apt install ${debian}) or set ROS_PACKAGE_PATH`,
  );
}

/**
 * Lays the definitions out as packages in `folder`. Left to itself, rosnodejs walks all of /usr/share, and
 * skips a package without a package.xml, which Debian ships only with the C++ headers.
 */
export function copyDefinitions({ definitions }: Installation, folder: string): void {
  for (const [place, file] of Object.entries(definitions)) {
    mkdirSync(join(folder, dirname(place)), { recursive: true });
    writeFileSync(join(folder, dirname(place), "..", "package.xml"), "");
    copyFileSync(file, join(folder, place));
  }
}

/** We ask first, since rosnodejs waits for ever on a master that accepts a call and does not answer. */
async function findMaster(uri: string): Promise<string> {
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  if (url?.protocol !== "http:" || !/^[\w.-]+:\d+$/.test(url.host))
    throw new InputError(`ROS master: expected http://HOST:PORT, got ${JSON.stringify(uri)}`);
  const call =
    "<methodCall><methodName>getPid</methodName><params><param><value><string>/sparcas</string></value></param></params></methodCall>";
  const answer = await new Promise<string>((resolve, reject) => {
    const options = { method: "POST", agent: false, signal: AbortSignal.timeout(MASTER_PATIENCE_MS) };
    request(url.origin, options, (response) => resolve(text(response)))
      .on("error", reject)
      .end(call);
  }).catch(() => "");
  if (answer.includes("<methodResponse>")) return url.origin;
  throw new InputError(
    `no ROS master answers at ${url.origin}; start one with rosmaster --core (Debian: apt install python3-rosmaster), or name it with --master`,
  );
}

export async function findRos(
  master = process.env.ROS_MASTER_URI || "http://localhost:11311",
): Promise<Installation> {
  return { library: findLibrary(), definitions: findDefinitions(), master: await findMaster(master) };
}
