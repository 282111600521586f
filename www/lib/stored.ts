// Small records in the browser's storage. Where that is blocked or full, the page goes on without them.

type Area = "localStorage" | "sessionStorage";

export function recall<Kept>(area: Area, key: string): Partial<Kept> {
  try {
    return JSON.parse(globalThis[area].getItem(key) ?? "{}") ?? {};
  } catch {
    return {};
  }
}

export function store(area: Area, key: string, record: object): void {
  try {
    globalThis[area].setItem(key, JSON.stringify(record));
  } catch {
    // The next visit starts without it.
  }
}
