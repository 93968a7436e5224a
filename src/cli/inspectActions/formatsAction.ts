import type { Description } from '../../formats/Description';
import { FORMATS, formatNamed } from '../../formats/list';
import { asText, columns } from '../../inspect/columns';
import { UsageError } from '../exitStatus';
import { unknownFormat } from '../formatOption';
import { print } from '../terminal';

const onOneLine = (value: unknown): string =>
  JSON.stringify(value, null, 1).replace(/\n */g, ' ').replace(/\[ /g, '[').replace(/ \]/g, ']');

/** JSON as a person would lay it out, with a line for each field. */
function renderDescription({ header, otherHeaders, ...rules }: Description): string {
  const list = (items: readonly string[], indent: string): string =>
    `[\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}]`;
  const lines = Object.entries(rules).map(([key, value]) => `"${key}": ${onOneLine(value)}`);
  lines.push(`"header": ${list(header.map(onOneLine), '  ')}`);
  if (otherHeaders) {
    const headers = otherHeaders.map((other) => list(other.map(onOneLine), '    '));
    lines.push(`"otherHeaders": ${list(headers, '  ')}`);
  }
  return `{\n  ${lines.join(',\n  ')}\n}\n`;
}

export function formatsAction(given: string | undefined): void {
  if (given === undefined) {
    print(
      asText(
        columns(
          FORMATS.map(({ name, about }) => [name, about]),
          'll',
        ),
      ),
    );
    return;
  }
  const format = formatNamed(given.toLowerCase());
  if (!format) throw new UsageError(`there is no format '${given}'. ${unknownFormat(given)}`);
  if (!format.description) {
    throw new Error(`${format.name} has no description: it lies outside what one can state`);
  }
  print(renderDescription(format.description));
}
