// Other extensions can use what is exported here, so keep it stable between versions.
module.exports = {
  greet: (name/*: string*/) => `Hello, ${name}!`,
};
