// The parameters of the page's address.

/** Reads a parameter from the fragment, or else from the query. */
export function parameter(name: string): string | undefined {
  return (
    new URLSearchParams(location.hash.slice(1)).get(name) ?? new URLSearchParams(location.search).get(name) ?? undefined
  );
}

export function addressWith(parameters: Record<string, string>, page = location.href): string {
  return `${page.split(/[?#]/)[0]}#${new URLSearchParams(parameters)}`;
}

/** Whether the page's own address means nothing on another computer. */
export function isLocal(): boolean {
  return !/^https?:$/.test(location.protocol) || /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
}

/** Puts a parameter in the fragment, or takes it out of the address, without a visit being added to the history. */
export function setParameter(name: string, value: string | undefined): void {
  const [address, fragment] = [new URL(location.href), new URLSearchParams(location.hash.slice(1))];
  address.searchParams.delete(name);
  if (value === undefined) fragment.delete(name);
  else fragment.set(name, value);
  address.hash = String(fragment);
  try {
    if (address.href !== location.href) history.replaceState(null, "", address);
  } catch {
    // A sandboxed frame may not change its address, and has none on show.
  }
}
