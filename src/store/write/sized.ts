import type { Db } from '../database/sql.js';
import { findCatalogue } from '../tables/catalogue.js';
import type { Work } from './locked.js';
import { removeCatalogue, replaceOffers } from './operations.js';
import { lastIdAfter, type NewPolicy } from './policies.js';
import { registerPolicies } from './register.js';
import { restore } from './restore.js';
import { sizeOf } from './size.js';
import { LARGE_WRITE, type Write, type Writer } from './writer.js';

type ArgumentsOf<Work> = Work extends (write: Write, ...rest: infer Rest) => unknown ? Rest : never;

/** The writes whose size is up to the client. Each tells the writer its size, which may stage it. */
export function sizedWrites(writer: Writer, db: Db) {
  const addShared = writer.shared(registerPolicies);
  const addAll = (policies: readonly NewPolicy[]) =>
    writer.sized({ size: sizeOf(policies) }, (write) => registerPolicies(write, policies));

  async function toCatalogue<Result>(name: string, added: number, work: Work<Result>) {
    const size = added + ((await findCatalogue(db, name))?.offerCount ?? 0);
    return writer.sized({ size }, (write) => {
      write.catalogues.add(name);
      return work(write);
    });
  }

  return {
    add: async (policy: NewPolicy) =>
      sizeOf([policy]) < LARGE_WRITE ? addShared(policy) : (await addAll([policy]))[0]!,
    addAll,
    replaceOffers: (...given: ArgumentsOf<typeof replaceOffers>) =>
      toCatalogue(given[0], sizeOf(given[1]), (write) => replaceOffers(write, ...given)),
    removeCatalogue: (name: string) =>
      toCatalogue(name, 0, (write) => removeCatalogue(write, name)),
    restore: (...given: ArgumentsOf<typeof restore>) => {
      const [catalogues, policies] = given;
      const extent = { size: sizeOf(policies), lastIdAfter: lastIdAfter.bind(null, policies) };
      return writer.sized(extent, (write) => {
        for (const { name } of catalogues) write.catalogues.add(name);
        return restore(write, ...given);
      });
    },
  };
}
