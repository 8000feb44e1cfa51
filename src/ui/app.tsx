import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { Card } from '../report/panels/parts.js';
import { machinesOf } from '../report/shop-view.js';
import { allows } from '../twin/access/roles.js';
import { Connection, type Link, type Sight } from './connection.js';
import { Empty, Field, Form, Problem } from './controls.js';
import { Header, STUDY_TABS, tabsOf, useTab } from './header.js';
import { call, messageOf } from './http.js';
import { Notices } from './notices.js';
import { OpenShop } from './open-shop.js';
import { type Notice, type Room, RoomContext } from './room.js';
import { PlansView } from './views/plans.js';
import { PresentView } from './views/present.js';
import { RecordView } from './views/record.js';
import { RiskView } from './views/risk.js';
import { WhatIfView } from './views/whatif.js';

export function App(): JSX.Element {
  const [{ status, sight }, setLink] = useState<Link>({ status: 'connecting' });
  const connection = useMemo(() => new Connection(setLink), []);
  useLayoutEffect(() => void connection.connect(), [connection]);
  if (sight && status !== 'locked') return <ControlRoom sight={sight} status={status} />;
  return (
    <>
      <Header title="Control room" status={status} />
      <main class="page stack">
        {status === 'locked' ? (
          <SignIn onSignedIn={() => connection.connect()} />
        ) : (
          <Empty>
            {status === 'disconnected'
              ? 'The server does not answer. The page keeps trying.'
              : 'Connecting to the twin…'}
          </Empty>
        )}
      </main>
    </>
  );
}

function SignIn({ onSignedIn }: { onSignedIn(): void }): JSX.Element {
  const [token, setToken] = useState('');
  const [problem, setProblem] = useState<string>();
  const signIn = (): void => {
    call('api/session', { body: { token: token.trim() } }).then(onSignedIn, (error) =>
      setProblem(messageOf(error)),
    );
  };
  return (
    <Card
      title="This twin needs its token"
      hint="It is the one that the server was started with, or one made for you by piletwin token."
    >
      <Form onSubmit={signIn}>
        <Field label="Token">
          {(id) => (
            <input
              id={id}
              type="password"
              autocomplete="current-password"
              required
              value={token}
              onInput={(event) => setToken(event.currentTarget.value)}
            />
          )}
        </Field>
        <button type="submit" class="primary">
          Sign in
        </button>
      </Form>
      <Problem message={problem} />
    </Card>
  );
}

function useRoomOf({ room: { shop, role }, state }: Sight, notify: Room['notify']): Room {
  const { mode } = state;
  const finished = state.control?.finished ?? false;
  const planVersion = state.revisions.plan;
  return useMemo(() => {
    const act: Room['act'] = async (action, done) => {
      try {
        await action();
        if (done) notify({ text: done });
      } catch (error) {
        notify({ text: messageOf(error), failed: true });
      }
    };
    const control: Room['control'] = async (action, value) => {
      if (mode === 'simulation') await call('api/control', { body: { action, value } });
    };
    return {
      shop,
      mode,
      mayReport: allows(role, 'report'),
      mayPlan: allows(role, 'plan'),
      finished,
      planVersion,
      notify,
      act,
      control,
      pause: () => act(() => control('pause')),
    };
  }, [shop, mode, role, finished, planVersion, notify]);
}

function ControlRoom({ sight, status }: { sight: Sight; status: Link['status'] }): JSX.Element {
  const [notice, notify] = useState<Notice>();
  const room = useRoomOf(sight, notify);
  const tabs = tabsOf(room);
  const tab = useTab(tabs);
  const { shop } = room;
  // Studies of one shop mean nothing in another, but they do outlive a restart of the server.
  const shopKey = useMemo(() => JSON.stringify(shop), [shop]);
  const [pointed, point] = useState<{ machine: string; isDown: boolean; shopKey: string }>();
  const askWhatIf = (machine: string): void => {
    point({ machine, isDown: sight.state.machines[machine]?.status === 'down', shopKey });
    location.hash = 'what-if';
  };
  // They stay mounted, to keep their results, and are not drawn again at each tick.
  const studies = useMemo(
    () => (
      <div key={shopKey} hidden={!STUDY_TABS.includes(tab)}>
        <div class="stack" hidden={tab !== 'plans'}>
          <PlansView />
        </div>
        <div class="stack" hidden={tab !== 'risk'}>
          <RiskView shown={tab === 'risk'} />
        </div>
        <div class="stack" hidden={tab !== 'what-if'}>
          <WhatIfView pointedAt={pointed?.shopKey === shopKey ? pointed : undefined} />
        </div>
      </div>
    ),
    [shopKey, tab, pointed],
  );
  return (
    <RoomContext.Provider value={room}>
      <Header title={shop.name} status={status} mode={room.mode} tab={tab} tabs={tabs}>
        {room.mayPlan && <OpenShop scenarios={sight.room.scenarios} />}
      </Header>
      <main class="page stack">
        {status === 'disconnected' && (
          <Problem message="Disconnected from the server. What you see is the last known state; the page will catch up by itself." />
        )}
        <PresentView
          key={machinesOf(shop).join('\n')}
          sight={sight}
          tab={tab}
          connected={status === 'connected'}
          askWhatIf={askWhatIf}
        />
        {tab === 'record' && <RecordView state={sight.state} />}
        {room.mayPlan && studies}
        <Notices notice={notice} />
      </main>
    </RoomContext.Provider>
  );
}
