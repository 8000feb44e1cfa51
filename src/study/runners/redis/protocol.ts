// Each study has a BullMQ queue of its own, which is erased when it ends. Studies and workers find each other
// by roll call, over channels, so that an idle cluster holds no keys at all.
import { Deserializer, Serializer } from 'node:v8';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import * as z from 'zod';
import type { Server } from './server.js';

export const PREFIX = 'piletwin';

/** The set of studies that have a queue. */
export const STUDIES = `${PREFIX}:studies`;

// Channels, unlike keys, are shared by all of a server's databases.
export const callChannel = ({ options }: Server): string => `${PREFIX}:${options.db}:calls`;

/** A study listens here for as long as it lives. */
export const answerChannel = (study: string): string => `${PREFIX}:answers:${study}`;

// Every version must go on understanding these two, or it could not tell the user that versions differ.
export const callSchema = z.object({ study: z.uuid(), version: z.string() });
export const answerSchema = z.object({ worker: z.string(), version: z.string(), threads: z.int().min(1) });
export type Call = z.infer<typeof callSchema>;
export type Answer = z.infer<typeof answerSchema>;

/** Undefined for a message that is not ours. */
export function readMessage<Message>(schema: z.ZodType<Message>, text: string): Message | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** A structured clone, as between threads, in the text that a job can hold. */
export function pack(value: unknown): string {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer().toString('base64');
}

export function unpack(text: string): unknown {
  const deserializer = new Deserializer(Buffer.from(text, 'base64'));
  deserializer.readHeader();
  return deserializer.readValue();
}

/** Removes every key of a study, whatever state its jobs are in. */
export async function erase(connection: Redis, study: string): Promise<void> {
  const queue = new Queue(study, { connection, prefix: PREFIX, skipMetasUpdate: true });
  try {
    await queue.on('error', ignore).obliterate({ force: true });
    await connection.srem(STUDIES, study);
  } finally {
    await queue.close();
  }
}

/** For a failure that is noticed, and dealt with, somewhere else. */
export const ignore = (): void => {};
