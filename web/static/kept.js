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

export const keep = (key, value) => inStore("readwrite", (store) => store.put(value, key));
export const kept = (key) => inStore("readonly", (store) => store.get(key));
export const forget = () => inStore("readwrite", (store) => store.clear());
