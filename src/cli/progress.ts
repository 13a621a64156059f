/** Milliseconds before the first report, and between reports. A log gets far fewer than a terminal. */
const TERMINAL = { wait: 500, every: 100 };
const LOG = { wait: 3000, every: 5000 };

/** Shows on standard error how far a long run has come. A short run shows nothing. */
export class Progress {
  private shown = false;

  /** Returns the function to call with the part that is done, from 0 to 1. */
  track(label: string): (fraction: number) => void {
    const report = this.reporter<number>((fraction) => `${label}: ${Math.floor(100 * fraction)}%`);
    return (fraction) => {
      if (fraction < 1) report(fraction);
    };
  }

  /** For work whose length is not known: returns the function to call with what is being done. */
  follow(label: string): (activity: string) => void {
    return this.reporter((activity) => `${label}: ${activity},`);
  }

  private reporter<State>(describe: (state: State) => string): (state: State) => void {
    const started = Date.now();
    let next = started + TERMINAL.wait;
    return (state) => {
      const now = Date.now();
      if (now < next) return;
      const inPlace = process.stderr.isTTY && process.env.TERM !== "dumb";
      const { wait, every } = inPlace ? TERMINAL : LOG;
      if (now < started + wait) return;
      next = now + every;
      const line = `${describe(state)} after ${Math.round((now - started) / 1000)} s`;
      // The cursor goes back to the margin, so that a Ctrl-C leaves the prompt on a line of its own.
      process.stderr.write(inPlace ? `\u001b[K${line.slice(0, (process.stderr.columns || 80) - 1)}\r` : `${line}\n`);
      this.shown = inPlace;
    };
  }

  clear(): void {
    if (this.shown) process.stderr.write("\u001b[K");
    this.shown = false;
  }
}
