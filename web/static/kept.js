// The work in hand, in this browser's own database, so that a reload loses nothing. Where there is none, nothing is kept.
const opened = new Promise((resolve) => {
  const request = indexedDB.open("fitxref");
  request.onupgradeneeded = () => request.result.createObjectStore("drawing");
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => resolve(null);
}).catch(() => null);

async function inStore(mode, work) {
  const database = await opened;
  return database && new Promise((resolve) => {
    const transaction = database.transaction("drawing", mode), request = work(transaction.objectStore("drawing"));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => resolve(null);
  });
}

const get = (key) => inStore("readonly", (store) => store.get(key));
const put = (key, value) => inStore("readwrite", (store) => store.put(value, key));

// Each drawing has its own slot, named by when it was opened, so that two tabs never write over each other.
let slot;

export function newSlot() {
  slot = sessionStorage.slot = String(Date.now());
}

export async function keep(drawing, corrections) {
  const key = ["drawing", slot];
  if (!(await inStore("readonly", (store) => store.count(key)))) await put(key, drawing);
  await put(["corrections", slot], corrections);
}

// A reloaded tab gets its own work back, and a new tab the newest.
export async function kept() {
  slot = sessionStorage.slot ?? (await inStore("readonly", (store) => store.getAllKeys()))?.at(-1)?.[1] ?? "";
  if (slot) sessionStorage.slot = slot;
  return Promise.all([get(["drawing", slot]), get(["corrections", slot])]);
}

export const forget = () => Promise.all(["drawing", "corrections"].map((part) => inStore("readwrite", (store) => store.delete([part, slot]))));
