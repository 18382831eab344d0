import { readFileSync, readdirSync } from 'node:fs';
import { Parser, Store } from 'n3';
import { expect, it } from 'vitest';
import { KNOWN_ACTIONS, coveredActions, currentAction } from '../../src/model/actions.js';
import { odrl } from '../support/model.js';
import { describeShared, sharedPath } from '../support/shared.js';

describeShared('the action tables', () => {
  it('agree with the published ODRL 2.2 vocabulary', () => {
    const file = readdirSync(sharedPath('contexts')).find((name) => name.endsWith('.ttl'));
    const store = new Store(
      new Parser().parse(readFileSync(sharedPath(`contexts/${file}`), 'utf8')),
    );
    const ids = (terms) => terms.map(({ value }) => value).sort();
    const below = (action) => [
      action,
      ...ids(store.getSubjects(odrl('includedIn'), action, null)).flatMap(below),
    ];

    const actions = ids(
      store.getSubjects('http://www.w3.org/1999/02/22-rdf-syntax-ns#type', odrl('Action'), null),
    );
    expect(KNOWN_ACTIONS.toSorted()).toEqual(actions);
    for (const action of actions) {
      const [replacement = action] = ids(
        store.getObjects(action, 'http://www.w3.org/2004/02/skos/core#exactMatch', null),
      );
      expect(currentAction(action)).toBe(replacement);
      expect(coveredActions(action)).toEqual(below(replacement).sort());
    }
  });
});
