import { installStub } from "./stub";

/** Script in stub.go defines it. */
declare const STUB_NAMES: string[];

function announceCall(name: string, args: unknown[]): void {
  window.dispatchEvent(new CustomEvent("pkg-stub-call", { detail: { name, args } }));
}

for (const name of STUB_NAMES) installStub(name, announceCall);
