/** The WebAssembly module that the build makes of `assembly/`. Source and `dist` both import it as `#kernels`. */
export const wasmBase64: string;
