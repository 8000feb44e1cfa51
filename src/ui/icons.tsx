import type { JSX } from 'preact';

const RING = 'M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zm0 2a5 5 0 1 1 0 10A5 5 0 0 1 8 3z';
const PLAY = 'M4 2l10 6-10 6z';

/** Each status has a shape of its own, so that none depends on color. */
const PATHS = {
  working: PLAY,
  idle: RING,
  setup: 'M8 1l7 7-7 7-7-7z',
  down: 'M8 1l8 14H0zM7 6v4h2V6zm0 5.5v2h2v-2z',
  off: 'M7 1a7 7 0 1 0 8 9A6 6 0 0 1 7 1z',
  unknown: 'M1 7h3v3H1zm5.5 0h3v3h-3zM12 7h3v3h-3z',
  play: PLAY,
  pause: 'M3 2h4v12H3zm6 0h4v12H9z',
  step: 'M2 2l9 6-9 6zm9 0h3v12h-3z',
  reset: 'M14 2L5 8l9 6zM2 2h3v12H2z',
  theme: 'M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zm0 2a5 5 0 0 1 0 10z',
};

export const Icon = ({ name }: { name: keyof typeof PATHS }): JSX.Element => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
