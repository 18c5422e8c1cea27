// The status of a search, for people.
import type { Solution } from '../types.js';

export const STATUS_WORDS: Record<Solution['status'], string> = {
  optimal: 'optimal',
  approximate: 'approximate: this method proves nothing',
  budget: 'not proved: the best found before the search was stopped',
  infeasible: 'infeasible: no point qualifies',
};

/** The short form, for a table. */
export const statusLabel = (status: Solution['status']): string => (status === 'budget' ? 'not proved' : status);
