import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { InputError, OptionError, messageOf } from '../src/errors.js';

/** A file that the user named for output. */
export class OutputFile {
  readonly #descriptor: number;

  /** `inputs` are files that must not be overwritten by mistake. */
  constructor(
    readonly path: string,
    inputs: readonly string[],
  ) {
    const identity = (file: string): string | undefined => {
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
    };
    const own = this.#guard(() => identity(path));
    if (own !== undefined && inputs.some((input) => identity(input) === own)) {
      throw new OptionError(`${path} is also read by this command; write to another file`);
    }
    this.#descriptor = this.#guard(() => openSync(path, 'w'));
  }

  write(text: string): void {
    this.#guard(() => writeFileSync(this.#descriptor, text));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw new InputError(`cannot write ${this.path}: ${messageOf(error)}`);
    }
  }
}
