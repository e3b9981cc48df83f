import progress from "cli-progress";

const newBar = (): progress.SingleBar =>
  new progress.SingleBar({
    format: "[{bar}] {percentage}%  {text}",
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 5000,
  });

/** A bar on standard error for all that is being counted. In a log it is a line every few seconds. */
export class ProgressBar {
  private bar?: progress.SingleBar;
  private readonly counts = new Map<string, { done: number; total: number }>();

  update(counting: string, done: number, total: number): void {
    this.counts.set(counting, { done, total });
    const counts = [...this.counts];
    const text = counts.map(([name, it]) => `${it.done}/${it.total} ${name}`).join(", ");
    const share = Math.min(...counts.map(([, it]) => it.done / (it.total || 1)));
    if (done >= total) this.counts.delete(counting);
    if (this.bar) this.bar.update(share, { text });
    else if (this.counts.size > 0) (this.bar = newBar()).start(1, share, { text });
    if (this.counts.size === 0) this.stop();
  }

  /** Writes a line of its own. The next update draws the bar again. */
  say(line: string): void {
    if (process.stderr.isTTY) this.stop();
    console.error(line);
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
