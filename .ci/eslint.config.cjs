// `.ci/tools` installs these packages, and NODE_PATH leads to them.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [js.configs.recommended, { languageOptions: { globals: globals.nodeBuiltin } }];
