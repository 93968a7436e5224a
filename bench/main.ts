// This folder is the benchmark, which `make bench` runs. docs/benchmark.md describes its method.
//
// `figures.ts` takes all the measurements, on the data in `inputs.ts`. It times the library through
// `calls.ts`, `codes.ts` and `jobs.ts`, and the command through `processes.ts`. They all use
// `timing.ts`. Then `report.ts` formats the tables, and `chart.ts` draws the chart. A "peer" is
// another program or library with which we compare ours.
//
// This file prints the tables. With PUBLISH=1 it also updates the tables and the chart in docs.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { drawChart } from './chart';
import { measureFigures } from './figures';
import { WORK_FOLDER } from './inputs';
import { formatReport } from './report';

const PAGE = 'docs/benchmark.md';
const OLD_TABLES = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;

const figures = measureFigures();
const tables = formatReport(figures);
console.log(tables);
writeFileSync(`${process.env.PUBLISH ? 'docs' : WORK_FOLDER}/benchmark.svg`, drawChart(figures));
if (process.env.PUBLISH) {
  const page = readFileSync(PAGE, 'utf8').replace(OLD_TABLES, () => `${tables}\n`);
  writeFileSync(PAGE, page);
  execFileSync('node_modules/.bin/biome', ['format', '--write', PAGE]);
}
