// Where the texts of VDA 5050 2.1.0 and 3.0.0 give a strict vehicle different words for the same thing.
import { INSTANT_ACTIONS, INSTANT_ACTIONS_3, ORDER, ORDER_3 } from "./strict-fields.js";

/** Pi in 32 bits is a little above pi. */
const THETA = Math.fround(Math.PI);

export const VERSION_2 = {
  version: "2.1.0",
  prefix: "uagv/v2",
  order: ORDER,
  instantActions: INSTANT_ACTIONS,
  broken: "CONNECTIONBROKEN",
  errors: {
    invalid: "validationError",
    unusable: "validationError",
    mode: "orderError",
    busy: "orderError",
    far: "noRouteError",
    old: "orderUpdateError",
    stitch: "orderUpdateError",
    noOrder: "noOrderToCancel",
    tooLarge: "orderError",
  },
  speedOf: (edge) => edge.maxSpeed,
  isWithin: ({ x, y }, radius, precision) => Math.hypot(x, y) <= (radius || precision),
  state: ({ position, actions, instantActions }) => ({
    agvPosition: { ...position, theta: THETA, positionInitialized: true },
    // A battery's health is not always whole.
    batteryState: { batteryCharge: 80, batteryHealth: 97.5, charging: false },
    actionStates: [...actions, ...instantActions],
    safetyState: { eStop: "NONE", fieldViolation: false },
  }),
  protocolLimits: ({ idLength, interval = 0, ...arrays }) => ({
    maxStringLens: { idLen: idLength },
    maxArrayLens: arrays,
    timing: { minOrderInterval: interval, minStateInterval: 0 },
  }),
};

export const VERSION_3 = {
  version: "3.0.0",
  prefix: "vda5050/v3",
  order: ORDER_3,
  instantActions: INSTANT_ACTIONS_3,
  broken: "CONNECTION_BROKEN",
  errors: {
    invalid: "VALIDATION_FAILURE",
    unusable: "UNSUPPORTED_PARAMETER",
    mode: "MOBILE_ROBOT_NOT_AVAILABLE",
    busy: "OTHER_ORDER_ACTIVE",
    far: "START_NODE_OUT_OF_RANGE",
    old: "OUTDATED_ORDER_UPDATE",
    stitch: "VALIDATION_FAILURE",
    noOrder: "NO_ORDER_TO_CANCEL",
    tooLarge: "INSUFFICIENT_MEMORY",
  },
  speedOf: (edge) => edge.maximumSpeed,
  isWithin({ x, y }, { a = 0, b = 0, theta = 0 } = {}, precision) {
    const along = x * Math.cos(theta) + y * Math.sin(theta);
    const across = y * Math.cos(theta) - x * Math.sin(theta);
    return Math.hypot(along / Math.max(a, precision), across / Math.max(b, precision)) <= 1;
  },
  state: ({ position, actions, instantActions }) => ({
    mobileRobotPosition: { ...position, theta: Math.PI, localized: true },
    powerSupply: { stateOfCharge: 80, charging: false },
    actionStates: actions,
    instantActionStates: instantActions,
    safetyState: { activeEmergencyStop: "NONE", fieldViolation: false },
  }),
  protocolLimits: ({ idLength, interval = 0, ...arrays }) => ({
    maximumStringLengths: { maximumIdLength: idLength },
    maximumArrayLengths: arrays,
    timing: { minimumOrderInterval: interval, minimumStateInterval: 0 },
  }),
};

/** The level of each type of error that is more than a warning (3.0.0, 6.6.5.4). */
export const LEVELS = { UNSUPPORTED_PARAMETER: "CRITICAL", INSUFFICIENT_MEMORY: "URGENT" };
