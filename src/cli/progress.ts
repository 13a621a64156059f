/** Milliseconds before the first report, and between reports. A log gets far fewer than a terminal. */
const TERMINAL = { wait: 500, every: 100 };
const LOG = { wait: 3000, every: 5000 };

/** Shows on standard error how far a long run has come. A short run shows nothing. */
export class Progress {
  private shown = false;

  /** Returns the function to call with the part that is done, from 0 to 1. */
  track(label: string): (fraction: number) => void {
    const started = Date.now();
    let next = started + TERMINAL.wait;
    return (fraction) => {
      const now = Date.now();
      if (now < next || fraction >= 1) return;
      const inPlace = process.stderr.isTTY && process.env.TERM !== "dumb";
      const { wait, every } = inPlace ? TERMINAL : LOG;
      if (now < started + wait) return;
      next = now + every;
      const line = `${label}: ${Math.floor(100 * fraction)}% after ${Math.round((now - started) / 1000)} s`;
      // The cursor goes back to the margin, so that a Ctrl-C leaves the prompt on a line of its own.
      process.stderr.write(inPlace ? `\u001b[K${line}\r` : `${line}\n`);
      this.shown = inPlace;
    };
  }

  clear(): void {
    if (this.shown) process.stderr.write("\u001b[K");
    this.shown = false;
  }
}
