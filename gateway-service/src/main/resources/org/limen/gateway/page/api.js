// Calls the gateway. Addresses are relative, so that the page also works under a proxy's prefix.

import { byId, sentence } from "./dom.js";

let token = "";

/** @param {string} given */
export function useToken(given) {
  token = given.trim();
}

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/**
 * @param {unknown} error
 * @returns {Problem}
 */
export function problemOf(error) {
  const detail = "The server could not be reached, or a file has changed since it was chosen. Try again, or choose the file again.";
  return error instanceof Refusal ? error.problem : { reason: "UNREACHABLE", detail };
}

/**
 * Shows a failure in an element, or clears it.
 * @param {string} id
 * @param {unknown} [error]
 */
export function showFailure(id, error) {
  byId(id).replaceChildren(...(error ? [sentence("problem", problemOf(error).detail)] : []));
}

/**
 * @param {string} path
 * @param {RequestInit} init
 */
export async function call(path, init = {}) {
  const response = await fetch(path, { ...init, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (response.ok) {
    return response;
  }
  if (response.status === 401) {
    byId("sign-in").hidden = false;
  }
  const ours = response.headers.get("Content-Type")?.startsWith("application/problem+json");
  throw new Refusal(ours ? await response.json() : { reason: "PROXY", detail: `A proxy answered with status ${response.status}.` });
}

/**
 * @param {string} path
 * @param {File[]} files
 * @param {Plan | File} plan
 * @param {AbortSignal} [signal]
 */
export function send(path, files, plan, signal) {
  const body = new FormData();
  files.forEach((file) => body.append("file", file));
  body.append("plan", plan instanceof File ? plan : JSON.stringify(plan));
  return call(path, { method: "POST", body, signal });
}

/**
 * Reads the format `events` to its end, and returns the files by name.
 * @param {Response} response
 * @param {(progress: Progress) => void} onProgress
 */
export async function filesOf(response, onProgress) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  /** @type {Map<string, Blob>} */
  const files = new Map();
  let name = "";
  let rest = "";
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const lines = (rest + next.value).split("\n");
    rest = lines.pop() ?? "";
    for (const event of /** @type {FileEvent[]} */ (lines.map((line) => JSON.parse(line)))) {
      if (event.problem) {
        throw new Refusal(event.problem);
      } else if (event.progress) {
        onProgress(event.progress);
      } else if (event.file) {
        name = event.file.name || name;
        const bytes = Uint8Array.from(atob(event.file.content), (character) => character.charCodeAt(0));
        files.set(name, new Blob([files.get(name) ?? "", bytes], { type: "application/octet-stream" }));
      }
    }
  }
  return files;
}
