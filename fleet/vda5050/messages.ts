import {
  BlockingType,
  MasterControlClient,
  Topic,
  type AgvId,
  type Header,
  type Headerless,
  type Order,
  type State,
  type VdaVersion,
} from "vda-5050-lib";
import { InputError } from "../../models/io/input-error.js";
import { agvName, topicLevel } from "./identities.js";

/** How a site's vehicles speak VDA 5050. */
export interface Dialect {
  readonly interfaceName: string;
  readonly vdaVersion: VdaVersion;
}

export interface Message {
  readonly topic: string;
  readonly body: object;
}

/**
 * The library's validators, for messages that travel on our own connection. Its client is never started, since it
 * would parse a message of any size and could not share a connection with the managers and the accountant.
 */
class Validator extends MasterControlClient {
  check(topic: Topic, body: object): void {
    this.validateTopicObject(topic, body as Header, this.protocolVersion);
  }
}

/** Writes and reads the messages of VDA 5050 that a manager uses. */
export class Messages {
  private readonly validator: Validator;
  private readonly headerIds = new Map<string, number>();

  constructor(private readonly dialect: Dialect) {
    topicLevel("interface name", dialect.interfaceName);
    this.validator = new Validator({ ...dialect, transport: { brokerUrl: "unused" } });
  }

  stateTopic(agv: AgvId): string {
    return this.topicOf(agv, Topic.State);
  }

  order(agv: AgvId, order: Headerless<Order>): Message {
    return this.message(agv, Topic.Order, order);
  }

  stateRequest(agv: AgvId): Message {
    const actionId = this.validator.createUuid();
    const actions = [{ actionId, actionType: "stateRequest", blockingType: BlockingType.None }];
    // The list is `instantActions` in 1.1 and in the library, and `actions` in the published schema of 2.0.
    const lists = { instantActions: actions, ...(this.dialect.vdaVersion !== "1.1.0" && { actions }) };
    return this.message(agv, Topic.InstantActions, lists);
  }

  /** @throws InputError unless `body` is a valid state of this very vehicle. */
  readState(agv: AgvId, body: unknown): State {
    const { vdaVersion } = this.dialect;
    const { version, manufacturer, serialNumber } = (body ?? {}) as Partial<Record<keyof Header, unknown>>;
    if (typeof version !== "string" || version.split(".")[0] !== vdaVersion[0])
      throw new InputError(`expected a state of version ${vdaVersion[0]}.x`);
    if (manufacturer !== agv.manufacturer || serialNumber !== agv.serialNumber)
      throw new InputError("it names another vehicle than its topic does");
    try {
      // Later minor versions only add to a state.
      this.validator.check(Topic.State, { ...(body as State), version: vdaVersion });
    } catch (error) {
      throw new InputError((error as Error).message);
    }
    return body as State;
  }

  private topicOf(agv: AgvId, kind: Topic): string {
    const { interfaceName, vdaVersion } = this.dialect;
    return `${interfaceName}/v${vdaVersion[0]}/${agvName(agv)}/${kind}`;
  }

  private message(agv: AgvId, kind: Topic, content: object): Message {
    const topic = this.topicOf(agv, kind);
    const headerId = this.headerIds.get(topic) ?? 0;
    this.headerIds.set(topic, (headerId + 1) % 2 ** 32);
    const header = {
      headerId,
      timestamp: new Date().toISOString(),
      version: this.dialect.vdaVersion,
      ...agv,
    };
    const body = { ...header, ...content };
    this.validator.check(kind, body);
    return { topic, body };
  }
}
