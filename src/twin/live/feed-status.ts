/** What events that come by no other feed are said to come by. */
export const HTTP_FEED = 'http';

/** Whether each feed is connected, and when it was last heard. */
export class FeedStatus {
  /** By name. */
  readonly connected = new Map<string, boolean>();
  /** For each that is cut off: since when, in milliseconds since hour 0. */
  readonly lostSince = new Map<string, number>();
  /** For each that has failed: why. */
  readonly failures = new Map<string, string>();
  private readonly heard = new Map<string, number>();
  private readonly began = Date.now();

  constructor(
    private readonly now: () => number,
    private readonly onChange: () => void,
  ) {}

  connect(feed: string): void {
    this.connected.set(feed, true);
    this.lostSince.delete(feed);
    this.failures.delete(feed);
    this.onChange();
  }

  /** The machines last heard of through it are then `unknown`. There is no `reason` before its first try. */
  disconnect(feed: string, reason?: string): void {
    this.connected.set(feed, false);
    if (!this.lostSince.has(feed)) this.lostSince.set(feed, this.now());
    if (reason !== undefined) this.failures.set(feed, reason);
    this.onChange();
  }

  hear(feed = HTTP_FEED): void {
    this.heard.set(feed, Date.now());
  }

  /** Milliseconds of the wall clock since its last message, or since the twin started. */
  silenceOf(feed: string): number {
    return Date.now() - (this.heard.get(feed) ?? this.began);
  }
}
