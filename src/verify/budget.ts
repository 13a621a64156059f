function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Seconds of processor time, so that a busy machine reaches the same verdict. It also serves as a run's signal. */
export class Budget {
  private readonly end: number;

  /** `onLook` is called whenever a run asks whether to go on. */
  constructor(
    seconds: number,
    private readonly onLook?: () => void,
  ) {
    this.end = processorSeconds() + seconds;
  }

  get left(): number {
    return this.end - processorSeconds();
  }

  get aborted(): boolean {
    this.onLook?.();
    return this.left < 0;
  }

  share(part: number): Budget {
    return new Budget(part * this.left, this.onLook);
  }
}
