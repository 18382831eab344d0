import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'prisma/config';

// The embedded database has a new port at each start, so the server writes its URL here.
const urlFile = join(process.env.DATA_DIR || '.data', 'url');
const embeddedUrl = existsSync(urlFile) ? readFileSync(urlFile, 'utf8') : undefined;

export default defineConfig({
  schema: 'prisma/schema.prisma',
  migrations: { path: 'prisma/migrations' },
  datasource: { url: process.env.DATABASE_URL || embeddedUrl },
});
