import { render } from 'preact';
import { fromBase64 } from '../common/bytes';
import { formatNamed } from '../formats/list';
import { formatFromObject } from '../formats/userDescription';
import type { Preloaded } from '../inspect/Preloaded';
import { App } from './App';
import { opened, typed } from './Document';

const preloaded: Preloaded | null = JSON.parse(
  document.getElementById('preloaded')?.textContent ?? 'null',
);
const given = preloaded?.format;
const format = typeof given === 'object' ? formatFromObject(given) : formatNamed(given ?? '');
const original = preloaded
  ? opened(preloaded.name, fromBase64(preloaded.base64))
  : typed('abracadabra');

// A file that is dropped beside a panel must not take the page's place.
for (const type of ['dragover', 'drop'])
  window.addEventListener(type, (event) => event.preventDefault());
render(
  <App original={original} format={format} />,
  document.body.appendChild(document.createElement('div')),
);
