import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { isPassword } from "../lists/password.js";
import { RequestError } from "./request-error.js";

const WINDOW_MS = 5 * 60_000;
const WRONG_PER_CLIENT = 10;
const WRONG_IN_ALL = 100;
const WRONG = "The password is wrong.";

/** Checks passwords one at a time, so that guessing takes little CPU and cannot outrun the count. */
export class PasswordCheck {
  readonly #hash: string;
  readonly #now: () => Date;
  readonly #key = randomBytes(32);
  /** Once the password has been seen, scrypt is not needed again. */
  #known: Buffer | undefined;
  #wrong: { readonly client: string; readonly time: number; readonly digest: Buffer }[] = [];
  #last: Promise<unknown> = Promise.resolve();

  constructor(hash: string, now: () => Date) {
    this.#hash = hash;
    this.#now = now;
  }

  /** Rejects unless it is right. */
  verify(password: string, client: string): Promise<void> {
    const turn = this.#last.then(() => this.#verify(password, client));
    this.#last = turn.catch(() => {});
    return turn;
  }

  async #verify(password: string, client: string): Promise<void> {
    const time = this.#now().getTime();
    this.#wrong = this.#wrong.filter((wrong) => Math.abs(time - wrong.time) < WINDOW_MS);
    const own = this.#wrong.filter((wrong) => wrong.client === client);
    // The right one is refused too, or the answer would still tell it from the wrong ones.
    if (own.length >= WRONG_PER_CLIENT || this.#wrong.length >= WRONG_IN_ALL) {
      throw new RequestError(429, "Too many wrong passwords. Try again in five minutes.");
    }
    const digest = createHmac("sha256", this.#key).update(password.trim().normalize()).digest();
    // A program that repeats an old password guesses nothing new, and must not lock out the operator at its address.
    if (own.some((wrong) => timingSafeEqual(digest, wrong.digest))) throw new RequestError(401, WRONG);
    if (this.#known ? timingSafeEqual(digest, this.#known) : await isPassword(password, this.#hash)) {
      this.#known = digest;
      return;
    }
    this.#wrong.push({ client, time, digest });
    throw new RequestError(401, WRONG);
  }
}
