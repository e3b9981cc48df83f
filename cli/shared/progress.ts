import progress from "cli-progress";

/** A bar on standard error for whatever is being counted. In a log it is a line every few seconds. */
export class ProgressBar {
  private bar?: progress.SingleBar;
  private counting?: string;

  update(counting: string, done: number, total: number): void {
    if (counting !== this.counting) {
      this.stop();
      this.counting = counting;
      this.bar = new progress.SingleBar({
        format: `[{bar}] {percentage}%  {value}/{total} ${counting}`,
        barsize: 30,
        clearOnComplete: true,
        linewrap: true,
        noTTYOutput: true,
        notTTYSchedule: 5000,
      });
      this.bar.start(total, done);
    }
    this.bar?.update(done);
    if (done === total) this.stop();
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
