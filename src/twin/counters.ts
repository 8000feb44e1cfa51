/** What a server has done since it started, for `/metrics`. */
export class Counters {
  eventsAccepted = 0;
  eventsDuplicate = 0;
  /** Requests and feed messages that held no acceptable events. */
  messagesRefused = 0;
  writesFailed = 0;
  forecasts = 0;
  clientsCutOff = 0;
}
