import { ALSO, isRole, type Reading } from '../../model/index.js';

export function isMultiValued(operand: string, reading: Reading): boolean {
  if (isRole(operand)) return false;
  if (operand === ALSO) return true;
  return reading.multiValued.includes(operand) || /(?:^|[/#:])BusinessPartnerGroup$/.test(operand);
}
