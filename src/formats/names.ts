export const FORMAT_NAMES = [
  'cs246',
  'cs246-256',
  'cse13s',
  'cse13s-w22',
  'ece368',
  'ece368-rank',
  'raw',
  'gzip',
] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];
export type CourseFormatName = Exclude<FormatName, 'gzip'>;
