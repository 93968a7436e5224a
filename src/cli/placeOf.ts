import type { Place } from '../io/Place';

/** "-", or a file left out, is the standard descriptor. */
export const placeOf = (argument: string | undefined, standard: number): Place =>
  argument === undefined || argument === '-' ? standard : argument;
