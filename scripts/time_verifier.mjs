// Prints how many tokens the Node verifier checks in a second. measure_services.py runs it.

import { createVerifier } from "../examples/services/node/verifier.mjs";

const SECONDS = 2;

const [token, keysUrl, revokedUrl] = process.argv.slice(2);
const verify = await createVerifier({ issuer: "session-vs-jwt", audience: "billing", keysUrl, revokedUrl });
let count = 0;
for (const end = performance.now() + SECONDS * 1000; performance.now() < end; count++) await verify(token);
console.log(count / SECONDS);
