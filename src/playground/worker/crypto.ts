// Stands in for `node:crypto`. A browser's own digests are asynchronous.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

interface Hash {
  update(part: string | Uint8Array): Hash;
  digest(encoding: "hex"): string;
}

export function createHash(_algorithm: "sha256"): Hash {
  const state = sha256.create();
  const hash: Hash = {
    update(part) {
      state.update(typeof part === "string" ? utf8ToBytes(part) : part);
      return hash;
    },
    digest: () => bytesToHex(state.digest()),
  };
  return hash;
}
