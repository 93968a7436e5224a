import type { Description } from '../formats/Description';

/** The most that the web page takes of any file. */
export const LARGEST_FOR_PAGE = 64_000_000;

/** What `explain --html` puts into the page. */
export interface Preloaded {
  readonly name: string;
  readonly base64: string;
  /** A built-in format's name, or a user's description. */
  readonly format?: string | Description;
}

/** With no "<" in it, nothing in the data can end its script element. */
export function withPreloaded(page: string, preloaded: Preloaded): string {
  const json = JSON.stringify(preloaded).replaceAll('<', '\\u003c');
  return page.replace('"application/json">null<', () => `"application/json">${json}<`);
}
