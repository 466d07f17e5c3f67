// Verifies the service token on standard input with npm's jose, and prints its claims.
//   node jose.cjs URL AUDIENCE
const { createRemoteJWKSet, jwtVerify } = require("jose");

const [site, audience] = process.argv.slice(2);
const keys = createRemoteJWKSet(new URL("/.well-known/jwks.json", site), { cooldownDuration: 0 });
const token = require("node:fs").readFileSync(0, "utf8");
jwtVerify(token, keys, { issuer: "session-vs-jwt", audience, typ: "service+jwt" }).then(({ payload }) =>
  console.log(JSON.stringify(payload)),
);
