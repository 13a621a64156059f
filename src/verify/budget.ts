function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Seconds of processor time, so that a busy machine reaches the same verdict. */
export class Budget {
  private readonly end: number;

  /** `onLook` is called with what a run is doing, whenever it asks whether to go on. */
  constructor(
    seconds: number,
    private readonly onLook?: (activity: string) => void,
  ) {
    this.end = processorSeconds() + seconds;
  }

  get left(): number {
    return this.end - processorSeconds();
  }

  get aborted(): boolean {
    return this.left < 0;
  }

  /** The signal of one run. */
  signalFor(activity: string): { readonly aborted: boolean } {
    const look = () => (this.onLook?.(activity), this.aborted);
    return {
      get aborted() {
        return look();
      },
    };
  }

  share(part: number, subject: string): Budget {
    return new Budget(part * this.left, (activity) => this.onLook?.(`${subject}, ${activity}`));
  }
}
