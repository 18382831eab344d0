import { request } from './client.js';
import * as Api from './generated/operations.js';

export type Choice = Api.ChoicesQuery['choices'][number];
export type Wants = Record<'want' | 'accept' | 'never', string[]>;
export type Check = Api.CheckFragment;
export type CheckReport = Api.CheckCatalogueQuery['report'];
export type Change = Api.ChangeFragment;
export type Evaluation = Api.EvaluateQuery['evaluation'];

export async function listChoices(input: Api.DocumentInput, signal: AbortSignal) {
  return (await request(Api.ChoicesDocument, { input }, signal)).choices;
}

export async function writeRequest(wants: Wants, signal: AbortSignal) {
  return (await request(Api.WriteRequestDocument, wants, signal)).document;
}

export async function checkCatalogue(
  question: Api.CheckCatalogueQueryVariables,
  signal: AbortSignal,
) {
  return (await request(Api.CheckCatalogueDocument, question, signal)).report;
}

export async function diffCatalogues(
  versions: Api.DiffCataloguesQueryVariables,
  signal: AbortSignal,
) {
  return (await request(Api.DiffCataloguesDocument, versions, signal)).changes;
}

export async function loadFindings(question: Api.FindingsQueryVariables, signal: AbortSignal) {
  return (await request(Api.FindingsDocument, question, signal)).policy;
}

export async function evaluate(question: Api.EvaluateQueryVariables, signal: AbortSignal) {
  return (await request(Api.EvaluateDocument, question, signal)).evaluation;
}

export async function policiesIn(input: Api.DocumentInput, signal: AbortSignal) {
  return (await request(Api.PoliciesInDocument, { input }, signal)).policies;
}
