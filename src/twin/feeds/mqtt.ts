import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import { parseJson } from '../json.js';
import { TWIN_LIMITS } from '../limits.js';
import type { LiveTwin } from '../live/live-twin.js';
import { Refusal } from '../refusal.js';
import type { Services } from '../services.js';
import type { Broker } from './addresses.js';
import { Feed } from './feed.js';

const KEEPALIVE_SECONDS = 10;
const CONNECT_TIMEOUT_MS = 5000;
/** The broker may send this many ahead, where it would else queue a burst, and drop what its queue cannot hold. */
const IN_FLIGHT = 65_535;
const NEVER_EXPIRES = 0xffff_ffff;
/** How a broker of MQTT 3.1.1, and one of MQTT 5, refuses a protocol version. */
const WRONG_VERSION = [1, 132];
/** Given this, the client reads on and leaves the acknowledgement to us. */
const NOT_YET = new Error('not stored yet');

const puback = (messageId: number): Buffer => Buffer.of(0x40, 2, messageId >> 8, messageId & 0xff);

/** Takes events from a broker, which keeps the session, and so each message, until the twin has stored it. */
export class MqttFeed extends Feed {
  private version: IClientOptions['protocolVersion'] = 5;

  constructor(
    private readonly broker: Broker,
    twin: LiveTwin,
    services: Services,
  ) {
    super('mqtt', twin, services);
  }

  protected async session(connected: () => void, signal: AbortSignal): Promise<void> {
    const { url, topic } = this.broker;
    const client = connect(url, {
      clientId: `piletwin${this.twin.journal.setting('id')}`,
      protocolVersion: this.version,
      clean: false,
      properties: { sessionExpiryInterval: NEVER_EXPIRES, receiveMaximum: IN_FLIGHT },
      keepalive: KEEPALIVE_SECONDS,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
    });
    const leave = (): void => void client.stream.destroy();
    signal.addEventListener('abort', leave);
    try {
      await new Promise<void>((resolve, reject) => {
        this.acknowledgeOnceStored(client, reject);
        client.on('error', reject).on('close', resolve);
        client.on('connect', () => {
          client.subscribeAsync(topic === '#' ? topic : `${topic}/#`, { qos: 1 }).then(connected, reject);
        });
      });
    } catch (error) {
      if (WRONG_VERSION.includes((error as { code: number }).code)) this.version = 4;
      throw error;
    } finally {
      signal.removeEventListener('abort', leave);
      client.end(true);
    }
  }

  /**
   * Left to itself, the client reads no message until it has acknowledged the last, which would cost a wait for
   * the disk each. Acknowledgements go out in order, and none after a failure: the broker then delivers again.
   */
  private acknowledgeOnceStored(client: MqttClient, fail: (error: unknown) => void): void {
    let acknowledged: Promise<unknown> = Promise.resolve();
    let unstoredBytes = 0;
    client.handleMessage = ({ topic, payload, messageId }, readOn) => {
      unstoredBytes += payload.length;
      const hasRoom = unstoredBytes < TWIN_LIMITS.messageBytes;
      acknowledged = Promise.all([acknowledged, this.take(topic, Buffer.from(payload))]).then(() => {
        unstoredBytes -= payload.length;
        if (messageId && client.connected) client.stream.write(puback(messageId));
        if (!hasRoom) readOn(NOT_YET);
      });
      acknowledged.catch(fail);
      if (hasRoom) readOn(NOT_YET);
    };
  }

  /** A bad message is acknowledged too once it is kept, or it would come back for ever. */
  private take(topic: string, payload: Buffer): Promise<void> {
    const read = (): unknown => {
      if (payload.length <= TWIN_LIMITS.messageBytes) return parseJson(payload);
      throw new Refusal(413, `the message is past the limit of ${TWIN_LIMITS.messageBytes} bytes`);
    };
    return this.deliver(payload, read, topic);
  }
}
