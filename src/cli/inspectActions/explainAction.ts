import { aboutFile } from '../../common/Fault';
import { type Explanation, explain } from '../../inspect/explain/explain';
import { renderDot } from '../../inspect/explain/renderDot';
import { renderSvg } from '../../inspect/explain/renderSvg';
import { renderExplanation } from '../../inspect/explain/renderText';
import { renderJson } from '../../inspect/json';
import { withInput } from '../../node/files/openInput';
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
}

const save = (path: string, text: string, sources: readonly OpenFile[]): Promise<void> =>
  interruptible((signal) =>
    withOutput(fileArgument(path, STDOUT), { sources, signal }, (output) => {
      output.emit(Buffer.from(text));
      return output.commit();
    }),
  );

async function show(
  explanation: Explanation,
  flags: ExplainFlags,
  sources: readonly OpenFile[],
): Promise<void> {
  const { svg, dot, json } = flags;
  if (svg !== undefined) await save(svg, await renderSvg(explanation), sources);
  if (dot !== undefined) await save(dot, renderDot(explanation), sources);
  if (svg === '-' || dot === '-') return;
  print(json ? renderJson(explanation) : renderExplanation(explanation, stdoutStyle()));
}

export async function explainAction(file: string | undefined, flags: ExplainFlags): Promise<void> {
  const { text, format, steps, svg, dot, json } = flags;
  if (svg !== undefined && svg === dot) throw new UsageError('--svg and --dot need a file each');
  if (json && (svg === '-' || dot === '-')) throw new UsageError('--json already uses stdout');
  if (text === undefined) {
    const given = fileArgument(file, STDIN);
    return withInput(given, undefined, async (source) => {
      const { input } = source;
      const name = typeof given === 'string' ? given : source.name;
      await show(
        await explain(input.readAsItComes(), { name, size: input.size, format, steps }),
        flags,
        [source],
      );
    });
  }
  if (file !== undefined) throw new UsageError('give a file or --text, not both');
  const explanation = await explain([Buffer.from(text)], {
    name: `"${text}"`,
    format,
    steps,
  }).catch((error) => Promise.reject(aboutFile('the text', error)));
  return show(explanation, flags, []);
}
