// The `vda5050:` properties of a plant model, which openTCS's VDA 5050 driver puts into its orders. One that the
// manager's orders cannot carry is handed on by name, so that the manager refuses the model.
import { radiansOf } from "../../math/geometry.js";
import type { Notes } from "../graph/notes.js";
import type { EdgeRules, LayoutAction, NodeRules } from "../graph/vehicle-rules.js";
import { compact } from "./key-table.js";

const PREFIX = "vda5050:";
const LENGTHS = ["vehicleLengthLoaded", "vehicleLengthUnloaded"];

interface WithProperties {
  readonly name?: string;
  readonly property?: readonly { readonly name?: string; readonly value?: string }[];
}

type Parse<T> = (text: string) => T | undefined;

const number: Parse<number> = (text) =>
  /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(+text) ? +text : undefined;
const between =
  (least: number, most: number): Parse<number> =>
  (text) => {
    const value = number(text) ?? NaN;
    return value >= least && value <= most ? value : undefined;
  };
const truth: Parse<boolean> = (text) => (/^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined);
const word: Parse<string> = (text) => text || undefined;
const blocking: Parse<string> = (text) => (/^(NONE|SOFT|HARD)$/.test(text) ? text : undefined);
const everyTag: Parse<true> = (text) => text === "*" || undefined;
const always: Parse<true> = (text) =>
  ["PASSING", "ORDER_START", "ORDER_END"].every((when) => text.split(/\s*\|\s*/).includes(when)) || undefined;

/** A parameter is text, unless it begins with its type. */
const parameter: Parse<unknown> = (text) => {
  const [, type, rest] = /^(float|integer|boolean|string):(.*)$/s.exec(text) ?? [text, "string", text];
  if (type === "string") return rest;
  if (type === "boolean") return truth(rest);
  return type === "float" || /^[+-]?\d+$/.test(rest) ? number(rest) : undefined;
};

/** One element's `vda5050:` properties. It knows which of them have not been taken. */
class DriverProperties {
  private readonly values = new Map<string, string>();
  private readonly taken = new Set<string>();

  /** @param owner Names the element in a refusal, if that is not the point or path which is refused. */
  constructor(
    { property = [] }: WithProperties,
    private readonly owner = "",
  ) {
    for (const { name = "", value = "" } of property)
      if (name.startsWith(PREFIX)) this.values.set(name.slice(PREFIX.length), value);
  }

  get size(): number {
    return this.values.size;
  }

  /** The keys that have not been taken, or whose values could not be read. */
  get left(): string[] {
    return [...this.values.keys()].filter((key) => !this.taken.has(key)).sort();
  }

  /** These keys with their values, as a refusal names them. */
  named(keys = this.left): string[] {
    return keys.map((key) => `${PREFIX}${key} = ${this.values.get(key)}`.slice(0, 100) + this.owner);
  }

  take<T>(key: string, parse: Parse<T>): T | undefined {
    const text = this.values.get(key);
    const value = text === undefined ? undefined : parse(text);
    if (value !== undefined) this.taken.add(key);
    return value;
  }

  /** The blocking type and the parameters under a prefix, in place of those that an action has. */
  refined(action: LayoutAction, prefix: string): LayoutAction {
    const start = `${prefix}.parameter.`;
    const own = [...this.values.keys()]
      .filter((key) => key.startsWith(start))
      .sort()
      .map((key) => ({ key: key.slice(start.length), value: this.take(key, parameter) }))
      .filter(({ value }) => value !== undefined);
    const kept = action.actionParameters?.filter(({ key }) => !own.some((it) => it.key === key)) ?? [];
    const actionParameters = [...kept, ...own];
    return {
      ...action,
      blockingType: this.take(`${prefix}.blockingType`, blocking) ?? action.blockingType,
      ...(actionParameters.length > 0 && { actionParameters }),
    };
  }

  /** Those that a vehicle does whenever it comes here, in the order of their indices as text. */
  actions(): LayoutAction[] {
    return this.left
      .filter((key) => /^action\.[^.]+$/.test(key))
      .flatMap((key) => {
        const actionType = this.take(key, word);
        if (actionType === undefined) return [];
        // Tags only matter to a filter, which is refused.
        this.take(`${key}.tags`, String);
        const action = this.refined({ actionType, requirementType: "REQUIRED", blockingType: "NONE" }, key);
        return this.values.has(`${key}.when`) && !this.take(`${key}.when`, always) ? [] : action;
      });
  }
}

/** Notes what is done with an element's properties. @param others What the report calls those of other drivers. */
export function noteProperties(element: WithProperties, others: string, notes: Notes): void {
  const { size } = new DriverProperties(element);
  notes.count("not modelled", `${others} (property)`, (element.property?.length ?? 0) - size);
  const remark = "; only manager --as-built takes them into account";
  if (notes.purpose !== "driven") notes.count("not modelled", "vda5050: properties (property)", size, remark);
}

/** In the model's unit: how long the vehicle is with and without a load, if that is said. */
export function lengthsOf(vehicle: WithProperties): number[] {
  const properties = new DriverProperties(vehicle);
  return LENGTHS.flatMap((key) => properties.take(key, between(0, Infinity)) ?? []);
}

/** What the vehicles say of every point that does not say it itself. A manager has one rule for all of them. */
export interface DriverDefaults extends Pick<NodeRules, "allowedDeviation" | "allowedDeviationTheta"> {
  readonly mapId?: string;
  /** The properties that cannot be kept to on every point, on those with no map, and where there are actions. */
  readonly unsent: Readonly<Record<"always" | "maps" | "actions", readonly string[]>>;
}

function deviationsOf(properties: DriverProperties): Omit<DriverDefaults, "mapId" | "unsent"> {
  const degrees = properties.take("deviationTheta", between(0, 180));
  return {
    allowedDeviation: properties.take("deviationXY", between(0, Infinity)),
    allowedDeviationTheta: degrees === undefined ? undefined : (degrees / 180) * Math.PI,
  };
}

export function driverDefaults(vehicles: readonly WithProperties[], notes: Notes): DriverDefaults {
  const all = vehicles.map((vehicle) => new DriverProperties(vehicle, ` of vehicle ${vehicle.name}`));
  const deviations = all.map(deviationsOf);
  const least = (key: keyof (typeof deviations)[number]): number | undefined =>
    deviations.flatMap((it) => it[key] ?? []).sort((a, b) => a - b)[0];
  const mapIds = new Set(all.flatMap((it) => it.take("mapId", word) ?? []));
  const unsent = { always: [] as string[], maps: [] as string[], actions: [] as string[] };
  for (const properties of all) {
    properties.take("actionTags", everyTag);
    for (const key of LENGTHS) properties.take(key, between(0, Infinity));
    if (mapIds.size > 1 && properties.take("mapId", word)) unsent.maps.push(...properties.named(["mapId"]));
    for (const key of properties.left) {
      if (/^action(Tags$|\.)/.test(key)) unsent.actions.push(...properties.named([key]));
      else if (/^(deviation(XY|Theta)$|vehicleLength)/.test(key))
        unsent.always.push(...properties.named([key]));
      else if (notes.purpose === "driven")
        notes.count("not modelled", `vehicles with ${PREFIX}${key.slice(0, 80)}`, 1, "; see --vehicles");
    }
  }
  return {
    allowedDeviation: least("allowedDeviation"),
    allowedDeviationTheta: least("allowedDeviationTheta"),
    mapId: mapIds.size === 1 ? [...mapIds][0] : undefined,
    unsent,
  };
}

const unlessEmpty = <T>(list: readonly T[]): readonly T[] | undefined => (list.length > 0 ? list : undefined);

/** What a job may do at a point, and the properties of its locations that cannot be kept to. */
export interface Operations {
  readonly actions: LayoutAction[];
  readonly unsent: string[];
}

/** A location's properties override those of its type. Where neither sets a blocking type, the vehicle does nothing else. */
export function operationsAt(
  location: WithProperties,
  type: WithProperties,
  actionTypes: readonly string[],
): Operations {
  const sources = [
    new DriverProperties(type, ` of location type ${type.name}`),
    new DriverProperties(location, ` of location ${location.name}`),
  ];
  const actions = actionTypes.map((actionType) =>
    sources.reduce(
      (action: LayoutAction, source) => source.refined(action, `destinationAction.${actionType}`),
      { actionType, requirementType: "OPTIONAL", blockingType: "HARD" },
    ),
  );
  const isForAnother = (key: string): boolean =>
    key.startsWith("destinationAction.") &&
    !actionTypes.some((it) => key.startsWith(`destinationAction.${it}.`));
  return { actions, unsent: sources.flatMap((it) => it.named(it.left.filter((key) => !isForAnother(key)))) };
}

export function pointRules(
  point: WithProperties,
  defaults: DriverDefaults,
  operations: Operations = { actions: [], unsent: [] },
): NodeRules & { readonly mapId?: string } {
  const properties = new DriverProperties(point);
  const own = deviationsOf(properties);
  const mapId = properties.take("mapId", String);
  const actions = [...properties.actions(), ...operations.actions];
  return {
    mapId: mapId || defaults.mapId,
    allowedDeviation: own.allowedDeviation ?? defaults.allowedDeviation,
    allowedDeviationTheta: own.allowedDeviationTheta ?? defaults.allowedDeviationTheta,
    actions: unlessEmpty(actions),
    unsentProperties: unlessEmpty([
      ...properties.named(),
      ...operations.unsent,
      ...defaults.unsent.always,
      ...(mapId ? [] : defaults.unsent.maps),
      ...(actions.length > 0 ? defaults.unsent.actions : []),
    ]),
  };
}

/** The rules for driving a path forwards, and those for driving it in reverse. */
export function pathRules(path: WithProperties, defaults: DriverDefaults): (EdgeRules | undefined)[] {
  const properties = new DriverProperties(path);
  const actions = properties.actions();
  properties.take("actionTags", everyTag);
  const ways = ["forward", "reverse"].map((way) => {
    const degrees = properties.take(`orientation.${way}`, number);
    return {
      orientations: degrees === undefined ? undefined : [radiansOf(degrees)],
      rotationAllowed: properties.take(`rotationAllowed.${way}`, truth),
    };
  });
  const unsent = [...properties.named(), ...(actions.length > 0 ? defaults.unsent.actions : [])];
  return ways.map((way) =>
    compact({ ...way, actions: unlessEmpty(actions), unsentProperties: unlessEmpty(unsent) }),
  );
}
