// Preloaded into Adobe's sandbox, which would listen on every interface and ask the npm registry for its latest version.
const Module = require('module');
const { Server } = require('net');

const listen = Server.prototype.listen;
Server.prototype.listen = function (_port, ready) {
  return listen.call(this, 0, '127.0.0.1', ready);
};

const load = Module._load;
Module._load = (id, ...rest) => (/\/(getLatestVersion|validateSandboxVersion)$/.test(id) ? async () => '0.0.0' : load(id, ...rest));
