export { perform as default } from './perform.js';
