import { workerData } from 'node:worker_threads';
import type { JobSettings } from '../../core/index.js';
import { perform, type Job } from './perform.js';

export default (job: Job) => perform(job, workerData as JobSettings);
