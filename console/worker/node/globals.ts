// The build puts these wherever the engine or a package names one of Node's globals.
export { Buffer } from "./buffer.ts";

export function setImmediate(callback: (...values: unknown[]) => void, ...values: unknown[]): void {
  setTimeout(callback, 0, ...values);
}
