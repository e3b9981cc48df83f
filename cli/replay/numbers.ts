// Whole numbers packed into bytes, small ones into one. The first byte holds the sign and 6 bits, each
// further byte 7 bits. Arithmetic, not shifts, since bids need more than 32 bits.

export class NumberWriter {
  private buffer = new Uint8Array(1024);
  private length = 0;

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  put(...values: number[]): void {
    for (const value of values) {
      let rest = Math.abs(value);
      let byte = (rest % 64) + (value < 0 ? 64 : 0);
      for (rest = Math.floor(rest / 64); rest > 0; rest = Math.floor(rest / 128)) {
        this.push(byte + 128);
        byte = rest % 128;
      }
      this.push(byte);
    }
  }

  private push(byte: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = byte;
  }
}

export class NumberReader {
  constructor(
    private readonly bytes: Uint8Array,
    public offset = 0,
  ) {}

  get isDone(): boolean {
    return this.offset >= this.bytes.length;
  }

  take(): number {
    let byte = this.bytes[this.offset++];
    const sign = byte & 64 ? -1 : 1;
    let value = byte & 63;
    for (let scale = 64; byte & 128; scale *= 128) {
      byte = this.bytes[this.offset++];
      value += (byte & 127) * scale;
    }
    return sign * value;
  }
}

/** A recording is a line of JSON, and then numbers. */
export function splitRecording(bytes: Uint8Array): { facts: unknown; numbers: Uint8Array } {
  const end = bytes.indexOf("\n".charCodeAt(0));
  return {
    facts: JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))),
    numbers: bytes.subarray(end + 1),
  };
}
