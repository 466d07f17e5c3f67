// Verifies JWTs in a service that has no database, and hears of sign-outs by polling a list. Copy this file.
//
// It fetches the keys and the list in the background, so a token with a known key never waits for the issuer.
// While the issuer is down, it goes on with its last list, and for a day with its last keys. It then hears of no
// sign-out, but each token still expires.

import { setTimeout as sleep } from "node:timers/promises";
import { decodeProtectedHeader, importJWK, jwtVerify } from "jose";

const ALGORITHM_OF_KEY_TYPE = { OKP: "EdDSA", EC: "ES256", RSA: "RS256" };
const FETCH_TIMEOUT = 3000; // Times are in milliseconds.
const SHORTEST_GAP = 1000; // Between the starts of two fetches of one document.
const POLL_EVERY = 1000;
const REFRESH_KEYS_EVERY = 30_000; // A retired key goes on working here for this long.
const KEYS_LAST = 24 * 60 * 60 * 1000;

/** The verifier cannot tell yet whether the token is good. Answer 503. */
export class Unavailable extends Error {}

/**
 * Returns a function that gives a token's claims. It throws Unavailable, or another error if the token is refused.
 * @param {{issuer: string, audience: string, keysUrl: string, typ?: string, revokedUrl?: string}} settings
 * @returns {Promise<(token: string) => Promise<import("jose").JWTPayload>>}
 */
export async function createVerifier({ issuer, audience, keysUrl, typ, revokedUrl, ...others }) {
  // A misspelled setting would turn its check off.
  if (Object.keys(others).length > 0) throw new TypeError(`The verifier has no setting ${Object.keys(others)}`);
  if (!issuer || !audience) throw new TypeError("The verifier needs an issuer and an audience");
  const keys = new Polled(keysUrl, parseKeys, REFRESH_KEYS_EVERY);
  const revoked = revokedUrl ? new Polled(revokedUrl, parseList, POLL_EVERY) : undefined;
  await Promise.all([keys.waitForFetch(), revoked?.waitForFetch()]);

  return async function verify(token) {
    if (performance.now() - keys.fetchedAt > KEYS_LAST && !(await keys.waitForFetch())) {
      throw new Unavailable("The public keys cannot be fetched");
    }
    if (revoked && !revoked.value) throw new Unavailable("The list of revoked tokens cannot be fetched");
    const header = decodeProtectedHeader(token);
    // The same keys may sign other kinds of token.
    if (typ && header.typ !== typ) throw new Error(`The token's type is not ${typ}`);
    // An unknown key may be a new one.
    if (!keys.value.has(header.kid) && !(await keys.waitForFetch())) {
      throw new Unavailable("The public keys cannot be fetched");
    }
    const known = keys.value.get(header.kid);
    if (!known) throw new Error("The token's key is unknown");
    const { payload } = await jwtVerify(token, known.key, {
      algorithms: [known.algorithm], // The key decides, never the token.
      issuer,
      audience,
      requiredClaims: ["exp", "sub"],
    });
    if (revoked && typeof payload.sid !== "string") throw new Error('The token has no "sid" claim');
    if (revoked?.value.has(payload.sid)) throw new Error("The device has been signed out");
    return payload;
  };
}

async function parseKeys(document) {
  const usable = new Map();
  for (const jwk of document.keys) {
    const algorithm = ALGORITHM_OF_KEY_TYPE[jwk.kty];
    if (!algorithm || (jwk.alg ?? algorithm) !== algorithm || jwk.use === "enc") continue;
    // A key that cannot be read, such as one on another curve, must not spoil the rest.
    const key = await importJWK(jwk, algorithm).catch(() => undefined);
    if (key) usable.set(jwk.kid, { key, algorithm });
  }
  if (usable.size === 0) throw new Error("it has no key for signatures");
  return usable;
}

function parseList({ revoked }) {
  if (!Array.isArray(revoked) || !revoked.every((sid) => typeof sid === "string")) {
    throw new Error("`revoked` is not a list of strings");
  }
  return new Set(revoked);
}

/** A JSON document that is fetched again and again, at most once a second. A failed fetch changes nothing. */
class Polled {
  value;
  fetchedAt = -Infinity;
  #etag;
  #beganAt = -Infinity;
  /** The promises of the fetch that began last, and of the one that is waiting for its turn. */
  #lastFetch;
  #nextFetch;

  constructor(url, parse, every) {
    this.url = url;
    this.parse = parse;
    this.#keepFetching(every);
  }

  /** Asks for a fetch, which all who wait share, and resolves to whether it worked. */
  waitForFetch() {
    this.#nextFetch ??= this.#fetchInTurn();
    return this.#nextFetch;
  }

  async #keepFetching(every) {
    for (;;) {
      const worked = await this.waitForFetch();
      // With `ref: false`, polling alone does not keep the process running.
      await sleep(this.#timeLeftOf(worked ? every : SHORTEST_GAP), undefined, { ref: false });
    }
  }

  #timeLeftOf(gap) {
    return Math.max(0, this.#beganAt + gap - performance.now());
  }

  async #fetchInTurn() {
    await this.#lastFetch;
    await sleep(this.#timeLeftOf(SHORTEST_GAP));
    this.#beganAt = performance.now();
    [this.#lastFetch, this.#nextFetch] = [this.#nextFetch, undefined];
    try {
      await this.#fetch();
      this.fetchedAt = performance.now();
      return true;
    } catch (error) {
      console.warn(`cannot fetch ${this.url}: ${error.cause ?? error}`);
      return false;
    }
  }

  async #fetch() {
    const response = await fetch(this.url, {
      headers: this.#etag ? { "If-None-Match": this.#etag } : {},
      redirect: "manual",
      signal: AbortSignal.timeout(FETCH_TIMEOUT),
    });
    const body = await response.text();
    if (response.status === 200) {
      this.value = await this.parse(JSON.parse(body));
      this.#etag = response.headers.get("ETag");
    } else if (response.status !== 304 || !this.#etag) {
      throw new Error(`the status is ${response.status}`);
    }
  }
}
