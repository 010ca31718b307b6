/** Which view is shown, and what is chosen in it. It lives in the address, so it can be bookmarked. */
export interface Place {
  readonly view: string;
  readonly choices: Readonly<Partial<Record<string, string>>>;
}

export function currentPlace(): Place {
  const [view = "", query] = location.hash.slice(1).split("?");
  return { view, choices: Object.fromEntries(new URLSearchParams(query)) };
}

export function linkTo(view: string, choices: Place["choices"] = {}): string {
  const query = new URLSearchParams(
    Object.entries(choices).filter((choice): choice is [string, string] => !!choice[1]),
  );
  return query.size > 0 ? `#${view}?${query.toString()}` : `#${view}`;
}

/** For a field that changes with each key, which should not fill the browser's history. */
export function onChoice({ view, choices }: Place, name: string): (event: Event) => void {
  return ({ target }) => location.replace(linkTo(view, { ...choices, [name]: (target as HTMLInputElement).value }));
}
