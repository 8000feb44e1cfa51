import type { Counters } from '../services.js';
import { ALERT_KINDS, type TwinState } from '../state.js';

export interface Readings {
  readonly counters: Counters;
  readonly state: TwinState;
  readonly clients: number;
  readonly studies: number;
  /** By name: whether it is connected. */
  readonly feeds: ReadonlyMap<string, boolean>;
}

type Sample = readonly [labels: string, value: number];

const label = (name: string, value: string): string =>
  `{${name}="${value.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')}"}`;

function metric(name: string, help: string, value: number | readonly Sample[] | undefined): string {
  const samples: readonly Sample[] = typeof value === 'number' ? [['', value]] : (value ?? []);
  return [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`,
    ...samples.map(([labels, amount]) => `${name}${labels} ${amount}`),
    '',
  ].join('\n');
}

/** Prometheus's text format, version 0.0.4. */
export function metricsText({ counters, state, clients, studies, feeds }: Readings): string {
  const machines = Object.values(state.machines);
  const byStatus = ['idle', 'setup', 'working', 'down', 'off', 'unknown'].map(
    (name): Sample => [label('status', name), machines.filter(({ status }) => status === name).length],
  );
  const connected = [...feeds].map(([name, up]): Sample => [label('feed', name), Number(up)]);
  const alerts = ALERT_KINDS.map(
    (name): Sample => [label('kind', name), state.alerts.filter(({ kind }) => kind === name).length],
  );
  const drift = state.forecast ? state.forecast.drift * 3600 : undefined;
  return [
    metric('piletwin_events_accepted_total', 'Events stored.', counters.eventsAccepted),
    metric('piletwin_events_duplicate_total', 'Events that were stored already.', counters.eventsDuplicate),
    metric('piletwin_events_refused_total', 'Requests and feed messages refused.', counters.messagesRefused),
    metric('piletwin_writes_failed_total', 'Writes to the journal that failed.', counters.writesFailed),
    metric('piletwin_forecasts_total', 'Forecasts made.', counters.forecasts),
    metric(
      'piletwin_clients_cut_off_total',
      'Stream clients that were slow or silent.',
      counters.clientsCutOff,
    ),
    metric('piletwin_clients', 'Stream clients.', clients),
    metric('piletwin_studies', 'Studies running.', studies),
    metric('piletwin_feed_connected', 'Whether a feed is connected.', connected),
    metric('piletwin_machines', 'Machines in each status.', byStatus),
    metric('piletwin_alerts', 'Alerts that stand, by kind.', alerts),
    metric('piletwin_webhook_failed_total', 'Posts to the webhook that failed.', counters.webhookFailed),
    metric(
      'piletwin_webhook_dropped_total',
      'Alerts that never reached the webhook.',
      counters.webhookDropped,
    ),
    metric('piletwin_drift_seconds', 'How much later than planned the work will end.', drift),
    metric('piletwin_pace_ratio', "The floor's working time over the scenario's.", state.forecast?.pace),
    metric(
      'piletwin_adherence_ratio',
      'The share of recent starts that kept to the plan.',
      state.forecast?.adherence ?? undefined,
    ),
    metric('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()),
  ].join('');
}
