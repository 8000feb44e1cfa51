import { connect } from 'mqtt';
import { TWIN_LIMITS } from '../limits.js';
import type { LiveTwin } from '../live.js';
import { isFinal, messageOf, Refusal } from '../refusal.js';
import { parseJson } from '../server/body.js';
import type { Surroundings } from '../twin.js';
import type { Broker } from './addresses.js';
import { Feed } from './feed.js';

const KEEPALIVE_SECONDS = 10;
const CONNECT_TIMEOUT_MS = 5000;

/** Takes events from a broker, which keeps the session, and so each message, until the twin has stored it. */
export class MqttFeed extends Feed {
  constructor(
    private readonly broker: Broker,
    private readonly clientId: string,
    twin: LiveTwin,
    surroundings: Surroundings,
  ) {
    super('mqtt', twin, surroundings);
  }

  protected async session(connected: () => void, signal: AbortSignal): Promise<void> {
    const { url, topic } = this.broker;
    const client = connect(url, {
      clientId: this.clientId,
      clean: false,
      keepalive: KEEPALIVE_SECONDS,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
    });
    const leave = (): void => void client.stream.destroy();
    signal.addEventListener('abort', leave);
    try {
      await new Promise<void>((resolve, reject) => {
        // The client sends a PUBACK only after `done`. Without one, the broker delivers again on the next connection.
        client.handleMessage = (packet, done) => {
          this.take(packet.topic, Buffer.from(packet.payload)).then(() => done(), reject);
        };
        client.on('error', reject).on('close', resolve);
        client.on('connect', () => {
          client.subscribeAsync(topic === '#' ? topic : `${topic}/#`, { qos: 1 }).then(connected, reject);
        });
      });
    } finally {
      signal.removeEventListener('abort', leave);
      client.end(true);
    }
  }

  /** A bad message is acknowledged too, or it would come back for ever. */
  private async take(topic: string, payload: Buffer): Promise<void> {
    try {
      if (payload.length > TWIN_LIMITS.messageBytes)
        throw new Refusal(413, `the message is past the limit of ${TWIN_LIMITS.messageBytes} bytes`);
      await this.twin.receive(parseJson(payload), this.name);
    } catch (error) {
      if (!isFinal(error)) throw error;
      this.refuse(`${topic}: ${messageOf(error)}`);
    }
  }
}
