/**
 * Pyodide tells nothing of its downloads, and when one fails it logs that and waits for ever.
 * So while it starts, the two functions that it loads with are watched from here.
 * @param {(bytes: number) => void} onBytes Receives the total so far.
 * @returns {{failure: Promise<never>, end: () => void}}
 */
export function watchDownloads(onBytes) {
  const { fetch } = self;
  const { instantiateStreaming } = WebAssembly;
  const { promise: failure, reject } = /** @type {PromiseWithResolvers<never>} */ (Promise.withResolvers());
  let total = 0;

  /** @param {Promise<Response>} request */
  async function count(request) {
    const response = await request;
    if (!response.ok) throw new Error(`status ${response.status}`);
    const write = (/** @type {Uint8Array} */ chunk) => {
      total += chunk.length;
      onBytes(total);
    };
    await response.clone().body?.pipeTo(new WritableStream({ write }));
  }

  self.fetch = (resource, options) => {
    const request = fetch(resource, options);
    const name = String(resource).split("/").pop();
    count(request).catch((error) => reject(new Error(`${name} did not arrive (${error.message})`)));
    return request;
  };

  WebAssembly.instantiateStreaming = async (source, imports) => {
    const response = await source;
    // Streaming insists on a type that some plain file servers do not know.
    const instance =
      response.headers.get("Content-Type") === "application/wasm"
        ? instantiateStreaming(response, imports)
        : WebAssembly.instantiate(await response.arrayBuffer(), imports);
    instance.catch((error) => reject(new Error(`the browser refused its WebAssembly (${error.message})`)));
    return instance;
  };

  function end() {
    self.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }

  return { failure, end };
}
