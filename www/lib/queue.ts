/** Runs jobs one at a time, in the order asked for. One that fails does not hold up the next. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  add<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    const result = this.last.then(job);
    this.last = result.catch(() => {});
    return result;
  }

  /** Resolves once every job so far has ended. */
  async settled(): Promise<void> {
    await this.last;
  }
}
