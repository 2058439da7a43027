// Stands in for Node's `Buffer`, with which cephes unpacks its WebAssembly.
export const Buffer = {
  from: (text: string, _encoding: "base64"): Uint8Array => Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0)),
};
