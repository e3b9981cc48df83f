// `sparcas robot --ros` in real time, on a base that runs on rospy and shares no code with ours.
import { join } from "node:path";
import { test } from "vitest";
import { rosNamespace } from "../fleet/ros/namespace.js";
import { ROOT } from "../support/command.js";

const BROKER = "--broker mqtt://127.0.0.1:1883";
// Cells of 0.5 m: from the dock at (1, 1) by (1, 0.5) and (1.5, 0.5) to the dock at (1.5, 1).
const ROBOT = `robot ${BROKER} --grid 14 --lane-length 4 --scale 0.5 --id 7 --from x2y1 --to x3y1 --json --ros --namespace r7 --odom wheels/odom --turn-rate 3 --tolerance 0.08 --heading-tolerance 0.3 --off-course 0.25 --odom-timeout 2`;

async function site(context, pose) {
  const ros = await rosNamespace(context);
  const base = ros.start(["/usr/bin/python3", join(ROOT, "test/fleet/ros/base.py"), ...pose], ros.LOOPBACK);
  await ros.sparcas("broker").until(() => ros.isListening(1883));
  ros.sparcas(`clock ${BROKER}`);
  ros.sparcas(`accountant ${BROKER} --ledger ledger.jsonl`);
  const ticks = () => base.stdout.split("\n").slice(0, -1);
  await base.until(() => ticks().length > 0);
  const state = () => JSON.parse(ticks().at(-1));
  const isMoving = () => state().linear !== 0 || state().angular !== 0;
  return {
    ros,
    base,
    state,
    isMoving,
    robot: (more, env) => ros.sparcas(`${ROBOT} ${more}`, { ...ros.LOOPBACK, ...env }),
  };
}

test.concurrent(
  "a robot stops for silent or stale odom and for Ctrl-C, and then gets home",
  async (context) => {
    const { expect } = context;
    // Odom's frame stands at (3, 0), turned a quarter left, so the dock at (1, 1) is at (1, 2) in it.
    const { ros, base, state, isMoving, robot } = await site(context, ["1", "2", "3"]);
    const FRAME = "--odom-origin 3,0,1.5708";
    const setMode = (mode) => base.child.stdin.write(`${mode}\n`);
    // It creeps, so that it is still under way when each fault comes.
    const first = robot(`${FRAME} --speed 0.01`);
    for (const [mode, warning] of [
      ["silent", /until odom is fresh: it is silent\n$/],
      ["stale", /until odom is fresh: its stamp is 6\d\.\d s behind ROS time\n$/],
    ]) {
      await first.until(() => state().linear > 0);
      setMode(mode);
      await first.until(() => warning.test(first.stderr.replace(/.*waiting for.*\n/g, "")));
      await first.until(() => state().mode === mode && !isMoving());
      setMode("fresh");
    }
    await first.until(isMoving);
    first.child.kill("SIGINT");
    await first.ended;
    expect(JSON.parse(first.stdout).robots).toMatchObject([{ id: 7, state: "stopped", step: 0 }]);
    expect(first.code).toBe(3);
    await base.until(() => !isMoving());

    const { code, stdout, stderr } = await robot(`${FRAME} --speed 0.5`).ended;
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout).robots).toMatchObject([{ id: 7, state: "home", step: 2 }]);
    expect(Math.hypot(state().x - 1, state().y - 1.5)).toBeLessThan(0.09);
    expect([isMoving(), ros.strays()]).toEqual([false, []]);
  },
);

test.concurrent(
  "a base whose odom starts turned and far off gets home, through a restart",
  async (context) => {
    const { expect } = context;
    const { base, state, isMoving, robot } = await site(context, ["5", "-2", `${Math.PI / 2}`]);
    const first = robot("--speed 0.1");
    await first.until(() => state().y > -1.85);
    first.child.kill("SIGINT");
    await first.ended;
    await base.until(() => !isMoving());
    const { code, stderr } = await robot("--speed 0.5").ended;
    expect(code, stderr).toBe(0);
    // It faced along odom's y axis, and its goal is half a metre to the left of its start.
    expect(Math.hypot(state().x - 4.5, state().y + 2)).toBeLessThan(0.09);
  },
);

test.concurrent(
  "a wrong frame moves nothing, and a robot that crashes or is replaced stops",
  async (context) => {
    const { expect } = context;
    const { ros, base, state, isMoving, robot } = await site(context, ["0", "0", "0"]);
    const lost = await robot("--odom-origin 0,0,0").ended;
    expect(lost.stderr).toMatch(
      /error: odom puts the robot at \(0.00, 0.00\), 1.12 m off .*--odom-origin\n$/,
    );
    expect([lost.code, state().x, state().y]).toEqual([2, 0, 0]);

    // By default odom starts on the dock.
    const crash = "--import=data:text/javascript,process.on('SIGUSR2',()=>null.crash)";
    const crashing = robot("--speed 0.01", { NODE_OPTIONS: crash });
    await crashing.until(() => state().linear > 0);
    crashing.child.kill("SIGUSR2");
    expect((await crashing.ended).stderr).toContain("TypeError");
    await base.until(() => !isMoving());

    const driving = robot("--speed 0.01");
    await driving.until(() => state().linear > 0);
    const twin =
      "import rospy; rospy.init_node('sparcas', disable_rosout=True); rospy.get_master().registerSubscriber('/x', '*', rospy.get_node_uri()); rospy.spin()";
    ros.start(["/usr/bin/python3", "-c", twin], { ...ros.LOOPBACK, ROS_NAMESPACE: "/r7" });
    const { code, stderr } = await driving.ended;
    expect(stderr).toMatch(/error: the ROS node \/r7\/sparcas was shut down/);
    expect(code).toBe(2);
    await base.until(() => !isMoving());
  },
);
