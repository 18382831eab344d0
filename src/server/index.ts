// HTTP, GraphQL, access and workers.

export { serve } from './serve.js';
export { readSettings, type Settings } from './settings.js';
