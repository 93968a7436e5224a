import { readerFor } from '../../codec/options';
import { dump, type Part } from '../../inspect/dump/dump';
import { renderPart, renderTitle } from '../../inspect/dump/renderText';
import { renderJson } from '../../inspect/json';
import { withInput } from '../../node/files/openInput';
import { STDIN } from '../../node/files/paths';
import { fileArgument } from '../fileArgument';
import { print } from '../terminal';
import { type CountsFlag, type InspectFlags, settingsFor, stdoutStyle } from './shared';

export interface DumpFlags extends InspectFlags, CountsFlag {
  readonly all?: boolean;
}

const FIRST_CODES = 32;
const LAST_CODES = 16;

const oneLine = (data: unknown): string => renderJson(data, 0).trimEnd();

async function printAsJson(format: string, batches: AsyncIterable<Part[]>): Promise<void> {
  print(`{\n  "format": ${oneLine(format)},\n  "parts": [`);
  let count = 0;
  for await (const parts of batches) {
    print(parts.map((part) => `${count++ ? ',' : ''}\n    ${oneLine(part)}`).join(''));
  }
  print('\n  ]\n}\n');
}

export async function dumpAction(path: string | undefined, flags: DumpFlags): Promise<void> {
  const named = readerFor(await settingsFor(path ?? '-', flags, true));
  const shown = { first: flags.all ? Infinity : FIRST_CODES, last: LAST_CODES };
  await withInput(fileArgument(path, STDIN), undefined, async ({ input, name }) => {
    const { format, length, fault, batches } = await dump(input, named, shown);
    if (flags.json) {
      await printAsJson(format.name, batches);
    } else {
      const style = stdoutStyle();
      print(renderTitle(name, format, length, style));
      for await (const parts of batches)
        print(parts.map((part) => renderPart(part, length, style)).join(''));
    }
    if (fault) throw fault.toError();
  });
}
