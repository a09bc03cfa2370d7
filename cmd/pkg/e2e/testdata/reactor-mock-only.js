// Preloaded into Adobe's uploader or releaser, which have no option for another server.
// It points both of their URLs at the mock in REACTOR_MOCK, and refuses every other connection.
const { Socket } = require("node:net");
const path = require("node:path");

const mock = new URL(process.env.REACTOR_MOCK);

const environments = require(path.join(path.dirname(process.argv[1]), "envConfig.json"));
for (const environment of Object.values(environments)) {
  environment.extensionPackages = `${mock.origin}/extension_packages`;
}

// Only the token request uses the global fetch.
const { fetch } = globalThis;
globalThis.fetch = (url, options) => fetch(mock.origin + new URL(url).pathname, options);

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const [options] = args.flat();
  if (options.host !== mock.hostname || String(options.port) !== mock.port) {
    throw new Error(`tests may not connect to ${options.host}:${options.port}`);
  }
  return connect.apply(this, args);
};
