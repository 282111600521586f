// The parameters of the page's address.

/** From the fragment, or else the query. */
export function parameter(name: string): string | undefined {
  return (
    new URLSearchParams(location.hash.slice(1)).get(name) ?? new URLSearchParams(location.search).get(name) ?? undefined
  );
}

export function addressWith(parameters: Record<string, string>): string {
  return `${location.href.split(/[?#]/)[0]}#${new URLSearchParams(parameters)}`;
}

/** Puts a parameter in the fragment, or takes it out of the address, without a visit being added to the history. */
export function setParameter(name: string, value: string | undefined): void {
  const [address, fragment] = [new URL(location.href), new URLSearchParams(location.hash.slice(1))];
  address.searchParams.delete(name);
  if (value === undefined) fragment.delete(name);
  else fragment.set(name, value);
  address.hash = String(fragment);
  if (address.href !== location.href) history.replaceState(null, "", address);
}
