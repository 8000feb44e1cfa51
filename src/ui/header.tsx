import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Link } from './connection.js';
import { Icon } from './icons.js';
import type { Room } from './room.js';

const TABS = {
  floor: 'Floor',
  gantt: 'Gantt',
  record: 'Record',
  plans: 'Plans',
  risk: 'Risk',
  'what-if': 'What-if',
};
export type Tab = keyof typeof TABS;
export const STUDY_TABS: readonly Tab[] = ['plans', 'risk', 'what-if'];

/** Only a real floor has a record, and only a planner may start a study. */
export const tabsOf = ({ mode, mayPlan }: Room): Tab[] => [
  'floor',
  'gantt',
  ...(mode === 'live' ? (['record'] as const) : []),
  ...(mayPlan ? STUDY_TABS : []),
];

/** The view is in the address, so that it survives a reload and the back button works. */
export function useTab(tabs: readonly Tab[]): Tab {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const follow = (): void => {
      setHash(location.hash);
      scrollTo({ top: 0 });
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return tabs.find((tab) => `#${tab}` === hash) ?? 'floor';
}

const STATUS_WORDS = { connecting: 'Connecting', disconnected: 'Disconnected', locked: 'Locked' };
const MODE_WORDS = { simulation: 'Simulation', live: 'Live' };

interface HeaderProps {
  title: string;
  status: Link['status'];
  mode?: Room['mode'];
  tab?: Tab;
  tabs?: readonly Tab[];
  children?: ComponentChildren;
}

export function Header({ title, status, mode, tab, tabs, children }: HeaderProps): JSX.Element {
  useEffect(() => {
    document.title = `${title} · piletwin`;
  }, [title]);
  return (
    <header class="masthead">
      <img src="assets/icon.svg" alt="" width={30} height={30} />
      <div class="title">
        <p class="brand">piletwin</p>
        <h1>{title}</h1>
      </div>
      {tabs && (
        <nav aria-label="Views">
          {tabs.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === tab ? 'page' : undefined}>
              {TABS[name]}
            </a>
          ))}
        </nav>
      )}
      <div class="tools">
        <span class={`link ${status}`} role="status">
          {status === 'connected' ? (mode ? MODE_WORDS[mode] : 'Connected') : STATUS_WORDS[status]}
        </span>
        {children}
        <ThemeSwitch />
      </div>
    </header>
  );
}

/** The theme is in the address too, so that a wall display keeps it with no storage to allow. */
function ThemeSwitch(): JSX.Element {
  const [theme, setTheme] = useState(new URLSearchParams(location.search).get('theme'));
  useLayoutEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
  const dark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  const other = dark ? 'light' : 'dark';
  const flip = (): void => {
    history.replaceState(null, '', `?theme=${other}${location.hash}`);
    setTheme(other);
  };
  return (
    <button
      type="button"
      aria-label={`Switch to the ${other} theme`}
      title={`Switch to the ${other} theme`}
      onClick={flip}
    >
      <Icon name="theme" />
    </button>
  );
}
