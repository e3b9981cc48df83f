// A user's claim is held to the rules of a mechanism. Its code runs on tokens and on integers, and never on terms:
// what is proved is its recording, once that has been held against the code.
import { all, any, type Mechanism } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import { InputError } from "../../models/io/input-error.js";
import { Overflow } from "../../models/user-mechanism/replay.js";
import { blaming, strictly } from "../../models/user-mechanism/token.js";
import { Watch } from "../../models/user-mechanism/watch.js";
import { watched } from "../../models/user-mechanism/watched-copy.js";
import type { ClaimReport } from "../report/report.js";
import { BeyondContract } from "./any-rivals.js";
import { differs, logging, requireAgreement, smallTrials } from "./claim-agreement.js";
import { conditionsOf, remarkOn, type Condition } from "./claim-conditions.js";
import { FACTS, recordClaim, replayClaim, RUNS } from "./claim-recording.js";
import type { Ask, ClaimRecording, Fact, Holds, Money, Scene } from "./claim-recording.js";
import { holds as holdsIn, InvalidBid } from "./sample.js";
import type { Claim } from "./scene.js";
import type { AuctionVerdicts } from "./verdicts.js";

const SUBJECTS = ["robot", "owner", "exit", "moves", "order", "books"];

export function requireClaim(value: unknown): asserts value is Claim {
  const { name, sentence, about, holds } = (value ?? {}) as Record<string, unknown>;
  if (typeof name !== "string" || !/^[\p{L}\p{N}][\p{L}\p{N} _.-]{0,79}$/u.test(name))
    throw new InputError(
      `a claim needs a name of up to 80 letters, digits, spaces, dots, hyphens and underscores, got ${JSON.stringify(name)}`,
    );
  if (typeof sentence !== "string") throw new InputError(`claim ${name}: sentence is not a string`);
  if (!SUBJECTS.includes(about as string))
    throw new InputError(
      `claim ${name}: about: expected one of ${SUBJECTS.join(", ")}, got ${JSON.stringify(about)}`,
    );
  if (typeof holds !== "function") throw new InputError(`claim ${name}: holds is not a function`);
}

/** Whether it runs an auction on anything but zero and the bids that it is given. */
function computesBids({ calls }: ClaimRecording): boolean {
  const { zero, values, lies } = calls[0].result as Record<string, unknown>;
  const rivals = calls.find(({ op }) => op === "rivals")?.result;
  const valid = new Set([zero, values, lies, rivals].flat());
  return calls.some(
    ({ op, args }) => RUNS.includes(op) && (args[0] as unknown[]).some((bid) => !valid.has(bid)),
  );
}

/** A claim that reads the rules has a recording for each shape, and a large ring has millions. */
const MOST_REMEMBERED = 500;
/** The rules of a large ring are many, and no proof rests on a sample. So one with more entries is not recorded. */
const MOST_SAMPLED = 7;

interface Recorded extends ClaimRecording {
  /** Set once it has been held against the code. */
  conditions?: readonly Condition[];
}

class ScreenedClaim {
  /** It refuses to break a rule of the interface. */
  readonly claim: Claim & { readonly readsRivals: () => boolean };
  /** Why it cannot be watched, and so not proved. */
  readonly unread?: string;
  private readonly code: Holds;
  private readonly constants: Iterable<number>;
  private readonly recordings = new Map<string, Recorded>();
  /** For each length of its lists, what else it has asked for. */
  private readonly asked = new Map<number, Set<Fact>>();
  /** The conditions in the formulas of its proof, and the keys of those that have held on integers. */
  private readonly conditions = new Map<string, Condition>();
  private readonly met = new Set<string>();
  private computesBids = false;

  constructor(source: Claim) {
    const { name, sentence, about } = source;
    const { code, unread } = watched(source);
    this.unread = unread;
    this.constants = Watch.of(source)?.constants ?? [];
    this.code = (...args) => (code.holds as Holds).call(code, ...args);
    const holds: Holds = (...args) => this.holds(args);
    const readsRivals = (): boolean => [...this.asked.values()].some((facts) => facts.has("rivals"));
    this.claim = { name, sentence, about, holds, readsRivals } as ScreenedClaim["claim"];
  }

  /** Checks on real auctions that the code makes the calls of its recording, with the same numbers. */
  agreementChecks(mechanism: Mechanism): (() => void)[] {
    const compared = this.variant(this.claim.name, (scene) => this.compare(scene));
    return smallTrials(this.claim).map((trial) => () => {
      try {
        holdsIn(compared, mechanism, trial);
      } catch (error) {
        // Sums overflow only in some auctions, and the others can still be decided.
        if (!(error instanceof Overflow && error.inSum)) throw error;
      }
    });
  }

  /** The report, with what a reader of a proof must also know added to its scope. */
  async withRemarks(report: ClaimReport, verdicts: AuctionVerdicts): Promise<ClaimReport> {
    const { covers } = report;
    if (!covers) return report;
    const conditions = [...this.conditions.values()];
    const never: Condition[] = [];
    for (const [k, condition] of conditions.entries()) {
      if (this.met.has(condition.key)) continue;
      const denial = this.variant(`${report.name}+condition-${k + 1}-never-holds`, (scene) => {
        const { recording, valueOf } = this.replay(scene);
        const { money } = scene;
        const instances = recording.conditions?.filter(({ key }) => key === condition.key) ?? [];
        const held = instances.map(({ tokens }) => all(money, tokens.map(valueOf)));
        return money.not(any(money, held));
      });
      if (await verdicts.isProvedFor(denial, covers)) never.push(condition);
    }
    const validity = this.computesBids ? "; wherever the bids that it computes are valid" : "";
    return { ...report, scope: report.scope + validity + remarkOn(never, conditions.length) };
  }

  private variant(name: string, holds: (scene: Scene) => unknown): Claim {
    return { ...this.claim, name, holds: (...args: unknown[]) => holds(this.sceneOf(args)) } as Claim;
  }

  private sceneOf([first, takings]: readonly unknown[]): Scene {
    return (this.claim.about === "books" ? { money: first, ...(takings as object) } : first) as Scene;
  }

  private holds(args: readonly unknown[]): unknown {
    const scene = this.sceneOf(args);
    if (typeof scene.money.zero === "number") {
      // Z3's ids have no upper bound, and one past 2^53 makes no auction.
      if (this.claim.about !== "books" && !scene.ids.every(Number.isSafeInteger)) return true;
      if (sizeOf(scene) <= MOST_SAMPLED) this.recordingFor(scene);
      return this.guarded(() => strictly(() => this.code(...args)));
    }
    const { recording, valueOf } = this.replay(scene);
    this.computesBids ||= computesBids(recording);
    for (const condition of recording.conditions ?? []) this.conditions.set(condition.key, condition);
    return valueOf(recording.result);
  }

  private compare(scene: Scene): boolean {
    const [recorded, run]: string[][] = [[], []];
    const { recording, valueOf } = this.replay({ ...scene, money: logging(scene.money, recorded) });
    this.guarded(() => {
      const { money, ...given } = scene;
      const logged: Money = logging(money, run);
      const args = this.claim.about === "books" ? [logged, given] : [{ money: logged, ...given }];
      const result = strictly(() => this.code(...args));
      if (result !== valueOf(recording.result) || run.join() !== recorded.join())
        throw differs("in a real auction");
    });
    for (const { key, tokens } of recording.conditions ?? []) if (tokens.every(valueOf)) this.met.add(key);
    return true;
  }

  private replay(scene: Scene): { recording: Recorded; valueOf: (token: unknown) => unknown } {
    const recording = this.recordingFor(scene);
    if (!recording.conditions) {
      this.guarded(() => requireAgreement(this.code, this.claim.about, recording, this.constants));
      recording.conditions = conditionsOf(recording);
    }
    return { recording, valueOf: replayClaim(recording, scene) };
  }

  private recordingFor(scene: Scene): Recorded {
    const size = sizeOf(scene);
    const facts = this.asked.get(size) ?? new Set<Fact>();
    this.asked.set(size, facts);
    const answers = new Map<Fact, unknown>();
    const ask = ((fact: Fact) => {
      facts.add(fact);
      return answers.get(fact) ?? answers.set(fact, FACTS[fact](scene)).get(fact);
    }) as Ask;
    const key = (): string => JSON.stringify([size, ...[...facts].map((fact) => [fact, ask(fact)])]);
    const known = this.recordings.get(key());
    if (known) return known;
    let recording: Recorded;
    try {
      recording = this.guarded(() => recordClaim(this.code, this.claim.about, size, ask));
    } catch (error) {
      // This throws BeyondContract again, whatever the claim's code has made of it.
      const rivals = facts.has("rivals") ? ask("rivals") : undefined;
      if (rivals === undefined || !(error instanceof InputError) || !/undefined/.test(error.message))
        throw error;
      throw new InputError(
        `${error.message}; there ${rivals === 1 ? "is" : "are"} ${counted(rivals, "rival")} in this auction, so allow for a missing one, as in rivals[${rivals}] ?? money.zero`,
      );
    }
    if (this.recordings.size >= MOST_REMEMBERED) this.recordings.clear();
    this.recordings.set(key(), recording);
    return recording;
  }

  /** What a scene throws to end a case is no fault of the claim's. */
  private guarded<T>(run: () => T): T {
    let ours: Error | undefined;
    const result = blaming(`claim ${this.claim.name}`, () => {
      try {
        return run();
      } catch (error) {
        if (!(error instanceof InvalidBid || error instanceof BeyondContract)) throw error;
        return void (ours = error);
      }
    });
    if (ours) throw ours;
    return result as T;
  }
}

const sizeOf = (scene: Partial<Scene>): number => (scene.bids ?? scene.values ?? []).length;

export const screenedClaim = (source: Claim): ScreenedClaim => new ScreenedClaim(source);
