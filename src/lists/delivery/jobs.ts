/** The work in hand, by name. */
export class Jobs {
  readonly #running = new Map<string, Promise<void>>();

  /** Starts the work unless one of that name is running, and waits for whichever does. */
  once(name: string, work: () => Promise<void>): Promise<void> {
    const job = this.#running.get(name) ?? work().finally(() => this.#running.delete(name));
    this.#running.set(name, job);
    return job;
  }

  has(name: string): boolean {
    return this.#running.has(name);
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.#running.values());
  }
}
