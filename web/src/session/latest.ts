/** Runs only the latest of a series of jobs, once typing has paused, and aborts the one before. */
export class Latest {
  private controller = new AbortController();

  start(
    pause: number,
    job: (signal: AbortSignal) => Promise<void>,
    failed: (fault: unknown) => void,
  ) {
    this.stop();
    const { signal } = this.controller;
    setTimeout(
      () => signal.aborted || job(signal).catch((fault) => signal.aborted || failed(fault)),
      pause,
    );
  }

  stop(): void {
    this.controller.abort();
    this.controller = new AbortController();
  }
}
