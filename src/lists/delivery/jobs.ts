/** The deliveries and tasks that are running, by name, so that none runs twice at a time. */
export class RunningJobs {
  wokenAt = performance.now();
  readonly #running = new Map<string, Promise<void>>();
  #wake = (): void => {};

  /** Starts the work unless one of that name is running, and waits for whichever does. */
  once(name: string, work: () => Promise<void>): Promise<void> {
    const job = this.#running.get(name) ?? work().finally(() => this.#running.delete(name));
    this.#running.set(name, job);
    return job;
  }

  has(name: string): boolean {
    return this.#running.has(name);
  }

  /** Waits that long, or until `wake`. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms).unref();
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  wake(): void {
    this.wokenAt = performance.now();
    this.#wake();
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.#running.values());
  }
}
