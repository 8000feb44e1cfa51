const MEBIBYTE = 2 ** 20;

/** What a twin takes. Past a limit it refuses at once. */
export const TWIN_LIMITS = {
  /** One request's body, or one MQTT message. */
  messageBytes: 4 * MEBIBYTE,
  messageValues: 500_000,
  /** YAML parses a hundred times slower than JSON, and the twin takes no event meanwhile. */
  yamlBytes: MEBIBYTE / 4,
  planBytes: 32 * MEBIBYTE,
  batchEvents: 10_000,
  orderJobs: 50_000,
  shdrLineBytes: MEBIBYTE,
  /** What is kept of the messages that feeds sent and the twin could not take. */
  refusedMessages: 10_000,
  refusedBytes: 64 * MEBIBYTE,
  eventsListed: 100_000,
  changesListed: 1000,
  studies: 2,
  studyReplications: 100_000,
  studySeconds: 300,
  studyEvaluations: 100_000_000,
  clients: 1000,
  /** Clients have nothing to say on the stream. */
  clientMessageBytes: 1024,
  /** What a client may leave unread, besides its snapshot, before it is cut off. */
  unreadBytes: MEBIBYTE,
  /** What is kept for clients that reconnect. */
  patches: 10_000,
  patchBytes: 8 * MEBIBYTE,
  /** Simulated hours a second. */
  speed: 1_000_000,
} as const;
