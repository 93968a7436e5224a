// A valid file of one format can begin like another's. So a format that accounts for the file's
// exact length outranks one that needs a spare byte, which outranks a magic number alone. A file
// that nothing fits is read as the nearest format, whose reader then says what is wrong with it.

import { NO_BYTES } from '../coding/ByteBuffer';
import { Fault } from '../coding/Fault';
import { hex } from '../coding/words';
import { Candidate } from './Candidate';
import { cs246, cs246With256 } from './cs246';
import { cse13s } from './cse13s';
import { ece368 } from './ece368';
import { ece368Rank } from './ece368Rank';
import { type CourseFormat, LONGEST_HEADER } from './Format';
import { inflates } from './gzip/gunzip';
import { mayBeGzip } from './gzip/member';
import type { Reading } from './Reading';

/** In the order of how much a resemblance to each means. */
const RECOGNISABLE = [cse13s, cs246With256, cs246, ece368, ece368Rank];
/** A length that is off by no more than this points to a format better than looks do. */
const NEAR_MISS = 16;

export type Verdict = Reading | 'gzip';

/** Takes a file's chunks until it knows how to read the file. */
export class Detector {
  private readonly candidates: Candidate[];
  private head = NO_BYTES;
  private bytesSeen = 0;

  constructor(
    /** Of the whole file, where it is known. */
    length: number | undefined,
    /** The only format to consider. */
    private readonly named?: CourseFormat,
  ) {
    this.candidates = (named ? [named] : RECOGNISABLE).map((each) => new Candidate(each, length));
  }

  /** Gives the verdict as soon as no more than one format is open. */
  push(chunk: Uint8Array): Verdict | undefined {
    this.bytesSeen += chunk.length;
    const heldBack = this.those('unread').length > 0 ? this.head : NO_BYTES;
    if (this.head.length < LONGEST_HEADER) {
      this.head = Buffer.concat([this.head, chunk.subarray(0, LONGEST_HEADER - this.head.length)]);
    }
    for (const candidate of this.those('unread')) candidate.readHeader(this.head);
    for (const candidate of this.those('open')) candidate.outgrow(this.bytesSeen);
    if (this.those('unread').length > 0) return undefined;

    this.tryDecoding(heldBack);
    this.tryDecoding(chunk);
    if (this.contested) return undefined;
    const [only] = this.those('open');
    // Naming the nearest format takes as much of the header as there is.
    if (!only && !this.gzipOpen && this.head.length < LONGEST_HEADER) return undefined;
    return only?.reading ?? this.fallBack();
  }

  end(): Verdict {
    if (this.those('unread').length > 0) {
      for (const candidate of this.those('unread')) candidate.readHeader(this.head);
      for (const candidate of this.those('unread')) candidate.end(this.bytesSeen);
      this.tryDecoding(this.head);
    }
    if (this.contested) for (const candidate of this.those('open')) candidate.end(this.bytesSeen);
    const fitting = this.those('open');
    const best = fitting.find((candidate) => candidate.spareBytes === 0) ?? fitting[0];
    return best?.reading ?? this.fallBack();
  }

  private those(state: Candidate['state']): Candidate[] {
    return this.candidates.filter((candidate) => candidate.state === state);
  }

  private get gzipOpen(): boolean {
    return !this.named && mayBeGzip(this.head);
  }

  private get contested(): boolean {
    return this.those('open').length + Number(this.gzipOpen) > 1;
  }

  private tryDecoding(chunk: Uint8Array): void {
    if (!this.contested) return;
    for (const candidate of this.those('open')) candidate.tryDecoding(chunk);
  }

  private fallBack(): Verdict {
    const nearest = this.nearest();
    // A damaged cs246 file may begin with gzip's magic, but it won't go on like gzip.
    if (this.gzipOpen && (!nearest?.reading || inflates(this.head))) return 'gzip';
    if (nearest?.reading) return nearest.reading;
    if (this.bytesSeen === 0) throw new Fault('UNKNOWN_FORMAT', 'is empty').toError();
    throw (nearest?.headerFault ?? this.foreign()).toError();
  }

  private nearest(): Candidate | undefined {
    if (this.named) return this.candidates[0];
    const alike = this.candidates.filter(({ format }) => format.resembles(this.head));
    const miss = ({ reading }: Candidate): number =>
      Math.abs((reading?.exactLength ?? Infinity) - this.bytesSeen);
    return alike.find((candidate) => miss(candidate) <= NEAR_MISS) ?? alike[0];
  }

  private foreign(): Fault {
    const start = [...this.head.subarray(0, 4)].map(hex).join(' ');
    return new Fault(
      'UNKNOWN_FORMAT',
      `is not in a format that huffman recognises: it begins ${start}, ` +
        'which is no known magic number or whole header',
    );
  }
}

export function detect(bytes: Uint8Array, named?: CourseFormat): Verdict {
  const detector = new Detector(bytes.length, named);
  return detector.push(bytes) ?? detector.end();
}
