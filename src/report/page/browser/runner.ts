import type { Question, Reply } from "../view.js";

/** How long a run that is out of date may go on, in milliseconds. Starting afresh loses the worker's compiled code. */
const PATIENCE = 300;

export interface Listener {
  /** `isLatest` is false if a newer question is waiting. */
  answered(reply: Reply, isLatest: boolean): void;
  progressed(fraction: number): void;
}

/** Solves in a worker, one question at a time. Of those that come meanwhile, only the last is kept. */
export class Runner {
  private readonly address: string;
  private worker?: Worker;
  private running?: Question;
  private waiting?: Question;
  private timer?: number;

  constructor(
    source: string,
    private readonly listener: Listener,
  ) {
    this.address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  }

  ask(question: Question): void {
    this.waiting = question;
    if (!this.running) return this.next();
    // Another slice of the same solution needs the run that is going on.
    if (JSON.stringify(question.parameters) === JSON.stringify(this.running.parameters)) return this.clearTimer();
    this.timer ??= window.setTimeout(() => {
      this.stop();
      this.next();
    }, PATIENCE);
  }

  private next(): void {
    this.clearTimer();
    [this.running, this.waiting] = [this.waiting, undefined];
    if (this.running) (this.worker ??= this.start()).postMessage(this.running);
  }

  private start(): Worker {
    const worker = new Worker(this.address);
    worker.onmessage = ({ data }: MessageEvent<Reply | number>) => {
      if (typeof data === "number") this.listener.progressed(data);
      else this.finish(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.stop();
      this.finish({ failure: { message: `the solver stopped: ${event.message ?? "this browser could not run it"}` } });
    };
    return worker;
  }

  private finish(reply: Reply): void {
    const isLatest = !this.waiting;
    this.next();
    this.listener.answered(reply, isLatest);
  }

  private stop(): void {
    if (!this.worker) return;
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
  }

  private clearTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
