import type { OutputFile } from "../output-file.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** A file that is written whole again as its contents grow, so that it is complete whenever the process is stopped. */
export class GrowingFile {
  private writing: Promise<void> = Promise.resolve();
  private waiting = false;
  private stopped = false;

  constructor(
    private readonly file: OutputFile,
    private readonly contents: () => string,
  ) {
    for (const signal of SIGNALS) process.on(signal, this.interrupted);
  }

  /** Changes that come during a write share the next one. */
  update(): void {
    if (this.waiting || this.stopped) return;
    this.waiting = true;
    this.writing = this.writing.then(() => {
      this.waiting = false;
      return this.file.write(this.contents());
    });
    // `close` reports a failure, once the rows have been printed.
    this.writing.catch(() => undefined);
  }

  async close(): Promise<void> {
    try {
      await this.writing;
    } finally {
      for (const signal of SIGNALS) process.off(signal, this.interrupted);
    }
  }

  private readonly interrupted = (signal: NodeJS.Signals): void => {
    const stop = (): void => void process.kill(process.pid, signal);
    this.stopped = true;
    this.close().then(stop, stop);
  };
}
