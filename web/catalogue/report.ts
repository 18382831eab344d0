import { datasetName, offerName } from '../../src/core/reports.js';
import type { Deduplication, Offer, OfferGroup, Redundancy } from '../api/catalogue.js';
import type { Failure, Problem } from '../api/types.js';
import { box, card, disclosure, element, hint, quoted, type Child } from '../ui/dom.js';
import { growingList } from '../ui/lists.js';
import { problemText, warningNotice } from '../ui/problems.js';
import { counted, figure } from '../ui/words.js';

export function summary(report: Deduplication, ...actions: Child[]): HTMLElement {
  const { offerCount, datasetCount, groups, duplicates, subsumed, failed } = report;
  const headline = [
    counted(offerCount, 'offer'),
    counted(groups.length, 'set of terms', 'sets of terms'),
    counted(duplicates.length, 'duplicate'),
  ];
  return element(
    'section',
    { className: 'card verdict', ariaLabel: 'Summary' },
    element('h2', { tabIndex: -1 }, headline.join(', ')),
    element(
      'p',
      {},
      `In ${counted(datasetCount, 'dataset')}, with ${figure(subsumed.length)} subsumed and ` +
        `${figure(failed.length)} unreadable. Cleaning removes the duplicates and nothing else.`,
    ),
    ...actions,
  );
}

export function findings({ groups, duplicates, subsumed, failed }: Deduplication): Child[] {
  const largest = groups[0]?.offers.length ?? 1;
  const section = <Item>(
    title: string,
    about: string,
    items: readonly Item[],
    render: (item: Item) => Node,
  ) =>
    items.length > 0 &&
    card(title, hint(about), growingList(items, render, { className: 'records' }));
  return [
    section(
      'Unreadable offers',
      'These stay in the cleaned catalogue, and are not imported.',
      failed,
      failure,
    ),
    section(
      'Sets of terms',
      'Offers that say the same, whatever their wording or dataset. Largest first.',
      groups,
      (group) => terms(group, largest),
    ),
    section(
      'Duplicates',
      'Each repeats an earlier offer of its dataset, and is left out of the cleaned catalogue.',
      duplicates,
      redundancy('repeats'),
    ),
    section(
      'Subsumed offers',
      'Each gives less than another offer of its dataset. That may be intended, so they stay.',
      subsumed,
      redundancy('is contained in'),
    ),
  ];
}

function terms({ text, offers }: OfferGroup, largest: number): HTMLElement {
  const listed = offers.filter(({ dataset, title }) => dataset ?? title);
  const datasets = [
    ...new Map(listed.map((offer) => [offer.dataset ?? offer.title, datasetName(offer)])).values(),
  ];
  const warnings = new Map<string, Problem>(
    offers.flatMap((offer) => offer.warnings.map((warning) => [warning.message, warning] as const)),
  );
  const share = element('span');
  share.style.width = `${(100 * offers.length) / largest}%`;
  return box(
    'terms',
    box('', element('strong', {}, counted(offers.length, 'offer')), box('share', share)),
    box(
      'stack',
      element('p', { className: 'terms-text' }, quoted(text)),
      datasets.length > 0 &&
        disclosure(counted(datasets.length, 'dataset'), () =>
          growingList(datasets, quoted, { first: 20, className: 'bullets' }),
        ),
      warnings.size > 0 &&
        disclosure(counted(warnings.size, 'warning'), () =>
          box('', warningNotice([...warnings.values()])),
        ),
    ),
  );
}

const named = (offer: Offer) =>
  offer.uid
    ? element('code', { title: offer.uid }, quoted(offerName(offer)))
    : 'an offer without a uid';

const redundancy =
  (verb: string) =>
  ({ offer, by }: Redundancy) =>
    box(
      '',
      (offer.title ?? offer.dataset) && element('h3', {}, quoted(datasetName(offer))),
      element('p', {}, named(offer), ` ${verb} `, named(by)),
    );

const failure = ({ index, uid, problem }: Failure) =>
  box(
    '',
    element('h3', {}, quoted(uid ? offerName({ uid }) : `Offer ${figure(index + 1)}`)),
    problemText(problem),
  );
