// One HTML file with its script and its style inside. Its policy lets it load and send nothing.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type BuildResult, build } from 'esbuild';
import { licencesOf } from './licences.mjs';

export async function buildPage(): Promise<BuildResult> {
  const result = await build({
    entryPoints: ['src/page/main.tsx', 'src/page/page.css'],
    bundle: true,
    minify: true,
    target: 'es2022',
    outdir: 'dist',
    write: false,
    metafile: true,
  });
  const [script, style] = result.outputFiles.map(({ text }) => text);
  const hash = createHash('sha256').update(script).digest('base64');
  const parts: Record<string, string> = {
    POLICY: `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:`,
    STYLE: style,
    SCRIPT: script,
    LICENCES: licencesOf([result]).replaceAll('--', '- -'),
  };
  mkdirSync('dist', { recursive: true });
  const template = readFileSync('src/page/page.html', 'utf8');
  writeFileSync(
    'dist/huffman.html',
    template.replace(/\/\*(\w+)\*\//g, (_, name) => parts[name]),
  );
  return result;
}
