/** Steps a second. */
export const SPEEDS = [1, 2, 4, 8, 16, 32, 64, 256, 1024];

/** The playhead. At time 4.5, step 5 is half made. */
export class Clock {
  time = 0;
  speed = 4;
  isPlaying = false;

  constructor(readonly steps: number) {}

  get step(): number {
    return Math.ceil(this.time);
  }

  /** Stops after a whole step. */
  seek(step: number): void {
    this.isPlaying = false;
    this.time = Math.max(0, Math.min(this.steps, step));
  }

  toggle(): void {
    if (this.isPlaying) return this.seek(this.step);
    if (this.time === this.steps) this.time = 0;
    this.isPlaying = true;
  }

  shift(notches: number): void {
    this.speed = SPEEDS[SPEEDS.indexOf(this.speed) + notches] ?? this.speed;
  }

  advance(seconds: number): void {
    if (!this.isPlaying) return;
    this.time += seconds * this.speed;
    if (this.time >= this.steps) this.seek(this.steps);
  }
}
