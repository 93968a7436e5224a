export { type CheckFlags, checkAction } from './checkAction';
export { type CodeFlags, codeAction } from './codeAction';
export { type ConformFlags, conformAction } from './conformAction';
export { type DescribeFlags, describeAction } from './describeAction';
export { type DumpFlags, dumpAction } from './dumpAction';
export { type ExplainFlags, explainAction } from './explainAction';
export { formatsAction } from './formatsAction';
