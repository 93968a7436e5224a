export { type CheckFlags, checkAction } from './checkAction';
export { type ConformFlags, conformAction } from './conformAction';
export { type ExplainFlags, explainAction } from './explainAction';
