#!/usr/bin/env node
// The pkg command of the npm package: runs the binary from the package for this platform.
"use strict";

const { spawn } = require("node:child_process");
const { constants } = require("node:os");

/** @type {{ name: string, version?: string, optionalDependencies?: Record<string, string> }} */
const own = require("./package.json");

const isWindows = process.platform === "win32";

/** @type {NodeJS.Signals[]} */
const signals = isWindows ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`pkg: ${message}`);
  process.exit(1);
}

function findBinary() {
  const platform = `${process.platform}-${process.arch}`;
  const name = `${own.name}-${platform}`;
  const available = Object.keys(own.optionalDependencies ?? {});
  if (!available.includes(name)) {
    const platforms = available.map((other) => other.slice(own.name.length + 1));
    fail(`${own.name} has no binary for ${platform}, only for ${platforms.join(", ")}. Build pkg from source with Go.`);
  }

  let binary;
  try {
    binary = require.resolve(`${name}/${isWindows ? "pkg.exe" : "pkg"}`);
  } catch {
    fail(
      `the package ${name}, which holds the binary, is not installed. Install it beside ${own.name}.\n` +
        "npm leaves it out under --omit=optional, and node_modules from another platform does not have it.",
    );
  }
  const { version } = require(`${name}/package.json`);
  if (version !== own.version) {
    fail(`${own.name} is version ${own.version}, but ${name} is ${version}. Install the same version of both.`);
  }
  return binary;
}

/** @param {NodeJS.Signals} signal */
function endBySignal(signal) {
  // The status counts where Node ignores the signal, as it does SIGPIPE.
  process.exitCode = 128 + constants.signals[signal];
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** @param {string} binary */
function run(binary) {
  // The listeners come first: a signal between the start and them would leave pkg running alone.
  for (const signal of signals) {
    process.on(signal, () => {
      // A Windows console tells pkg itself, and kill would end it before it has cleaned up.
      if (!isWindows) {
        child.kill(signal);
      }
    });
  }
  const child = spawn(binary, process.argv.slice(2), { stdio: "inherit" });
  child.on("error", (error) => fail(`cannot run ${binary}: ${error.message}`));
  child.on("exit", (status, signal) => {
    if (signal) {
      endBySignal(signal);
    } else {
      process.exitCode = status ?? 1;
    }
  });
}

run(findBinary());
