import { serve } from '../../server/index.js';
import { settingsOf, type ServerFlags } from '../environment.js';

export async function startServer(flags: ServerFlags): Promise<void> {
  await serve(settingsOf(flags));
}
