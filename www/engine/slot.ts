/** Holds one object of the wasm module at a time. The old one is freed first, so that the new can have its memory. */
export class Slot<Job extends { free(): void }> {
  private job?: Job;

  start(make: () => Job): void {
    this.job?.free();
    this.job = undefined;
    this.job = make();
  }

  get now(): Job {
    if (!this.job) throw new Error("the job has not been started");
    return this.job;
  }
}
