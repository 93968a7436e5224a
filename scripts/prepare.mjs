// npm runs this after installing in a checkout, before packing, and when installing from git.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

// `npm install -g` of a git URL leaves out the tools that the build needs.
if (!existsSync('node_modules/assemblyscript')) {
  run('npm ci --global=false --prefix . --ignore-scripts --include=dev');
}
run('npm run --silent build');
