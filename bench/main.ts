// Prints the figures. With PUBLISH=1 it also puts them, and the chart, on the benchmark page.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { chart } from './chart';
import { WORK } from './inputs';
import { measure } from './measure';
import { report } from './report';

const PAGE = 'docs/benchmark.md';

const figures = measure();
const tables = report(figures);
console.log(tables);
writeFileSync(`${process.env.PUBLISH ? 'docs' : WORK}/benchmark.svg`, chart(figures));
if (process.env.PUBLISH) {
  const between = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(between, () => `${tables}\n`),
  );
  execFileSync('node_modules/.bin/biome', ['format', '--write', PAGE]);
}
