/**
 * Windows editors and PowerShell save UTF-16. A BOM, or the zero beside an ASCII byte, shows it.
 */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if (second === 0 || (first === 0xff && second === 0xfe)) encoding = 'utf-16le';
  else if (first === 0 || (first === 0xfe && second === 0xff)) encoding = 'utf-16be';
  return new TextDecoder(encoding).decode(bytes);
}

/** The formats' own short texts go round TextEncoder, which Jest's jsdom lacks. */
export const encodeText = (text: string): Uint8Array =>
  /^[\t\n\r -~]{0,64}$/.test(text) ? latin1(text) : new TextEncoder().encode(text);

export const latin1 = (text: string): Uint8Array =>
  Uint8Array.from(text, (letter) => letter.charCodeAt(0));

/** No control characters but those of plain text, in any encoding. UTF-16 shows by its BOM. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const isUtf16 = bytes[0] + bytes[1] === 0xff + 0xfe;
  const isControl = (byte: number): boolean => byte < 32 && (byte < 7 || byte > 13) && byte !== 27;
  return isUtf16 || !bytes.subarray(0, 4096).some(isControl);
}
