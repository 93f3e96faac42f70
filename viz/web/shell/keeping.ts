// Where a scenario lives on: in the browser's storage, or in a link.
import { deflate, fromBase64, inflate, toBase64 } from "./packing";

const MOST_LINKED_BYTES = 1 << 22;

export interface Scenario {
  name: string;
  text: string;
  options: string;
}

/** FNV-1a, 64 bits. Pages opened from disk share one storage, so keys go by content. */
export function fingerprint(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`semsim:${key}`);
  } catch {
    return null;
  }
}

/** Null forgets. False if the browser refuses, as it may in a private window. */
export function keep(key: string, value: string | null): boolean {
  try {
    if (value === null) localStorage.removeItem(`semsim:${key}`);
    else localStorage.setItem(`semsim:${key}`, value);
    return true;
  } catch {
    return false;
  }
}

export function recallScenario(key: string): Scenario | null {
  const kept = new URLSearchParams(recall(key) ?? "");
  const [name, text] = [kept.get("name"), kept.get("text")];
  return name && text !== null ? { name, text, options: kept.get("options") ?? "" } : null;
}

export function keepScenario(key: string, scenario: Scenario | null): boolean {
  return keep(key, scenario && new URLSearchParams({ ...scenario }).toString());
}

/** A browser never sends the part after "#" to a server. */
export async function linkTo({ name, text, options }: Scenario): Promise<string> {
  const address = new URL(location.href);
  const scenario = toBase64(await deflate(text));
  address.hash = new URLSearchParams({
    name,
    ...(options ? { options } : {}),
    scenario,
  }).toString();
  return address.href;
}

/** Null if the address has no scenario. Rejects if it has a damaged one. */
export async function linkedScenario(): Promise<Scenario | null> {
  const fields = new URLSearchParams(location.hash.slice(1));
  const packed = fields.get("scenario");
  if (packed === null) return null;
  const text = await (await inflate(fromBase64(packed), MOST_LINKED_BYTES)).text();
  return { name: fields.get("name") ?? "", text, options: fields.get("options") ?? "" };
}
