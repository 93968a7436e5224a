import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { aboutFile } from '../../common/Fault';
import type { Format } from '../../formats/Format';
import { FORMATS } from '../../formats/list';
import { type Explanation, explain } from '../../inspect/explain/explain';
import { renderDot } from '../../inspect/explain/renderDot';
import { renderSvg } from '../../inspect/explain/renderSvg';
import { renderExplanation } from '../../inspect/explain/renderText';
import { renderJson } from '../../inspect/json';
import { LARGEST_FOR_PAGE, withPreloaded } from '../../inspect/Preloaded';
import { readAll, withInput } from '../../node/files/openInput';
import { withOutput } from '../../node/files/openOutput';
import { type OpenFile, STDIN, STDOUT } from '../../node/files/paths';
import { UsageError } from '../exitStatus';
import { fileArgument } from '../fileArgument';
import { interruptible } from '../interruptible';
import { print } from '../terminal';
import { type InspectFlags, stdoutStyle } from './shared';

export interface ExplainFlags extends InspectFlags {
  readonly text?: string;
  readonly steps?: boolean;
  readonly svg?: string;
  readonly dot?: string;
  readonly html?: string;
}

const save = (path: string, text: string, sources: readonly OpenFile[]): Promise<void> =>
  interruptible((signal) =>
    withOutput(fileArgument(path, STDOUT), { sources, signal }, (output) => {
      output.emit(Buffer.from(text));
      return output.commit();
    }),
  );

function pageFor(bytes: Uint8Array, { name }: Explanation, format: Format | undefined): string {
  return withPreloaded(readFileSync(join(__dirname, 'huffman.html'), 'utf8'), {
    name,
    base64: Buffer.from(bytes).toString('base64'),
    format: format && (FORMATS.includes(format) ? format.name : format.description),
  });
}

/** The page needs the input's `bytes`. */
async function show(
  explanation: Explanation,
  bytes: Uint8Array | undefined,
  flags: ExplainFlags,
  sources: readonly OpenFile[],
): Promise<void> {
  const { svg, dot, html, json } = flags;
  if (svg !== undefined) await save(svg, await renderSvg(explanation), sources);
  if (dot !== undefined) await save(dot, renderDot(explanation), sources);
  if (html !== undefined && bytes)
    await save(html, pageFor(bytes, explanation, flags.format), sources);
  if ([svg, dot, html].includes('-')) return;
  print(json ? renderJson(explanation) : renderExplanation(explanation, stdoutStyle()));
}

export async function explainAction(file: string | undefined, flags: ExplainFlags): Promise<void> {
  const { text, format, steps, svg, dot, html, json } = flags;
  const outputs = [svg, dot, html].filter((path) => path !== undefined);
  if (new Set(outputs).size < outputs.length)
    throw new UsageError('--svg, --dot and --html need a file each');
  if (json && outputs.includes('-')) throw new UsageError('--json already uses stdout');
  if (text === undefined) {
    const given = fileArgument(file, STDIN);
    return withInput(given, undefined, async (source) => {
      const { input } = source;
      const name = typeof given === 'string' ? given : source.name;
      const bytes = html === undefined ? undefined : await readAll(input, LARGEST_FOR_PAGE);
      const explanation = await explain(bytes ? [bytes] : input.readAsItComes(), {
        name,
        size: input.size,
        format,
        steps,
      });
      await show(explanation, bytes, flags, [source]);
    });
  }
  if (file !== undefined) throw new UsageError('give a file or --text, not both');
  const bytes = Buffer.from(text);
  const explanation = await explain([bytes], { name: `"${text}"`, format, steps }).catch((error) =>
    Promise.reject(aboutFile('the text', error)),
  );
  return show(explanation, bytes, flags, []);
}
