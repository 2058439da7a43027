import { BEAMER } from "./beamer.js";
import { BRAKET } from "./braket.js";
import { CANCEL } from "./cancel.js";
import { COMMATH } from "./commath.js";
import { DERIVATIVE } from "./derivative.js";
import { ESDIFF } from "./esdiff.js";
import { IEEETRANTOOLS } from "./ieeetrantools.js";
import { KERNEL } from "./kernel.js";
import { MATHJAX } from "./mathjax.js";
import { MATHTOOLS } from "./mathtools.js";
import { PHYSICS } from "./physics.js";
import { SIUNITX } from "./siunitx.js";
import type { Command, Package } from "./table.js";
import { XCOLOR } from "./xcolor.js";

/** Where two define a command, a loaded one wins, and then the earlier. */
const PACKAGES: readonly Package[] = [
  KERNEL,
  MATHTOOLS,
  PHYSICS,
  SIUNITX,
  DERIVATIVE,
  ESDIFF,
  COMMATH,
  BRAKET,
  BEAMER,
  CANCEL,
  XCOLOR,
  IEEETRANTOOLS,
  MATHJAX,
];

interface Entry {
  readonly names: readonly string[];
  readonly assumed: boolean;
  readonly command: Command;
}

let entries: Map<string, Entry[]> | undefined;

function withSignature(body: string): Command {
  const arity = Math.max(0, ...Array.from(body.matchAll(/#(\d)/g), ([, digit]) => Number(digit)));
  return ["m".repeat(arity), body];
}

function index(): Map<string, Entry[]> {
  const byName = new Map<string, Entry[]>();
  for (const { names, commands, assumed } of PACKAGES) {
    const unloaded = assumed.split(/\s+/);
    for (const [keys, body] of Object.entries(commands)) {
      const command = typeof body === "string" ? withSignature(body) : body;
      for (const key of keys.split(/\s+/)) {
        const entry = { names, command, assumed: assumed === "all" || unloaded.includes(key) };
        byName.set(`\\${key}`, [...(byName.get(`\\${key}`) ?? []), entry]);
      }
    }
  }
  return byName;
}

export function packageCommand(name: string, isLoaded: (name: string) => boolean): Command | undefined {
  entries ??= index();
  const candidates = entries.get(name);
  return (candidates?.find(({ names }) => names.some(isLoaded)) ?? candidates?.find(({ assumed }) => assumed))?.command;
}

/** Whether loading this package changes what a command means. */
export const hasPackageTable = (name: string): boolean =>
  PACKAGES.some(({ names, assumed }) => assumed !== "all" && names.includes(name));
