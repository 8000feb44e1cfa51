import type { Learned } from '../study/forecast/learn.js';
import { percent, plural } from './format.js';

const STEPS_NAMED = 3;
/** A step is named if its pace is this far from its floor's, and by two standard deviations. */
const NOTABLE = 0.1;

const paceWords = (pace: number): string =>
  Math.abs(pace - 1) < 0.005
    ? 'as long as'
    : `${Math.round(100 * Math.abs(pace - 1))}% ${pace > 1 ? 'longer' : 'less time'} than`;

/** What a forecast has learned of the floor, and what it therefore assumes. */
export const learnedSentences = (learned: Learned): string[] => [
  ...paceSentences(learned),
  ...conductSentences(learned),
];

export function paceSentences({ pace, paces }: Learned): string[] {
  const runs = paces.reduce((sum, step) => sum + step.runs, 0);
  if (runs < 2)
    return ["Too few runs have finished to show the floor's pace, so the times are the scenario's."];
  const distance = (step: Learned['paces'][number]): number => Math.abs(step.pace - pace);
  const notable = paces
    .filter((step) => distance(step) > Math.max(NOTABLE, 2 * step.sd))
    .sort((a, b) => distance(b) - distance(a))
    .slice(0, STEPS_NAMED);
  return [
    `By ${plural(runs, 'finished run')}, work takes ${paceWords(pace)} the scenario says.`,
    ...notable.map(
      ({ step, machine, pace: own }) => `On ${machine}, ${step} takes ${paceWords(own)} it says.`,
    ),
  ];
}

export function conductSentences({ adherence, follows }: Learned): string[] {
  if (adherence === null) return [];
  const kept = `${percent(adherence)} of the latest starts kept to the plan`;
  if (follows === 'plan') return [`${kept}.`];
  const way = follows === 'priorities' ? "the plan's priorities on any free machine" : `the rule ${follows}`;
  return [`${kept}. The floor seems to go by ${way}, and is forecast as doing so.`];
}
