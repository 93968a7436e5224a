import type * as Zlib from 'node:zlib';

/** Loaded on first use: it would add a twentieth to the start-up of jobs that never need it. */
export const zlib = (): typeof Zlib => require('node:zlib') as typeof Zlib;
