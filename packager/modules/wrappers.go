package modules

// These are the pieces of JavaScript that linking puts around a module's body.

// Adobe's engine runs every module at start-up, overflows its stack on a cycle, and replaces exports that have
// __esModule by their "default". A lazy module escapes all three. It exports a function that runs the body once and
// returns the real exports, and its users call that function.
const (
	lazyOpening = `var pkgModule;
module.exports = function () {
  if (pkgModule) return pkgModule.exports;
  pkgModule = { exports: {} };
  try {
    pkgBody.call(pkgModule.exports, pkgModule, pkgModule.exports);
  } catch (error) {
    pkgModule = undefined;
    throw error;
  }
  return pkgModule.exports;
};
function pkgBody(module, exports) {
`
	lazyClosing = "\n}\n"
)

// A scope of its own lets a body declare "turbine" or "exports", which are parameters of the function around it.
const (
	scopeOpening = "(function () {\n"
	scopeClosing = "\n}).call(this);\n"
)

// keepNamedExports hides "default" from the engine, which looks only for an own member of that name.
const keepNamedExports = `;(function (all) {
  if (!all || !all.__esModule || !Object.prototype.hasOwnProperty.call(all, "default")) return;
  var named = Object.getOwnPropertyDescriptors(all);
  delete named.default;
  module.exports = Object.create(all, named);
})(module.exports);
`

// exportDefault makes an entry point its default export on every engine. The named exports become members of that,
// unless it has such a member. A function's own name and length give way.
const exportDefault = `;(function (all) {
  if (!all || !all.__esModule || !("default" in all)) return;
  var main = module.exports = all.default;
  if (Object(main) !== main || !Object.isExtensible(main)) return;
  Object.keys(all).forEach(function (key) {
    var own = Object.getOwnPropertyDescriptor(main, key);
    var givesWay = own && own.configurable && !own.enumerable;
    if (key === "default" || key in main && !givesWay) return;
    Object.defineProperty(main, key, Object.getOwnPropertyDescriptor(all, key));
  });
})(module.exports);
`

// dynamicImport stands in for import() of a module that ships. It takes the expression for the module's exports.
const dynamicImport = `Promise.resolve().then(function () { var all = %s; ` +
	`return all && all.__esModule ? all : Object.assign({}, all, { default: all }); })`
