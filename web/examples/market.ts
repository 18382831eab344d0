import before from '../../examples/acme.json' with { type: 'json' };
import after from '../../examples/acme-later.json' with { type: 'json' };

/** Two versions of a Catena-X catalogue. */
export const MARKET = {
  before: JSON.stringify(before, null, 2),
  after: JSON.stringify(after, null, 2),
};
