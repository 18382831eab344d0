import type { Region } from '../api/compare.js';
import { element } from '../ui/dom.js';

export const REGIONS = ['left', 'both', 'right'] as const;

export const REGION_NAMES: Record<Region, string> = {
  left: 'Left only',
  both: 'Both',
  right: 'Right only',
};

/** The region of each cell of a scale; undefined where neither policy allows it. */
export type Colouring = readonly (Region | undefined)[];

/** A region's name, which the style sheet precedes with its shape. */
export const regionName = (region: Region) =>
  element('span', { className: `region-name ${region}` }, REGION_NAMES[region]);
