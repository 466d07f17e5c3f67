// express-session with no call to regenerate(). Arguments: port, folder, password.
const express = require("express");
const session = require("express-session");

let [port, , password] = process.argv.slice(2);
const app = express();
app.use(express.json());
app.use(session({ secret: "a key for a test that guards nothing at all", resave: false, saveUninitialized: true }));

app.post("/login", ({ body, session }, response) => {
  if (body.username !== "tester" || body.password !== password) return response.sendStatus(401);
  session.user = body.username;
  response.sendStatus(204);
});
app.get("/me", ({ session }, response) => response.json(session.user ?? null));
app.post("/logout", ({ session }, response) => session.destroy(() => response.sendStatus(204)));
app.post("/password", ({ body, session }, response) => {
  if (!session.user || body.old !== password) return response.sendStatus(403);
  password = body.new;
  response.sendStatus(204);
});
app.listen(port, "127.0.0.1");
