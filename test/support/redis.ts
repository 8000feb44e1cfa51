import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished, vi } from 'vitest';
import { CLI, scratchFolder } from './cli.js';

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

/** Starts a program, which is killed when the test ends. */
export function launch(program, args, options = {}) {
  const child = spawn(program, args, options);
  const running = {
    stdout: '',
    stderr: '',
    kill: (signal) => child.kill(signal),
    ended: once(child, 'close').then(([status, signal]) => ({ status, signal })),
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (text) => {
      running[stream] += text;
    });
  }
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await running.ended;
  });
  return running;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A real Redis on loopback that lasts for one test. */
export async function startRedis({ password = '', port = 0 } = {}) {
  port ||= await freePort();
  const flags = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--requirepass', password];
  const server = launch('redis-server', flags, { cwd: scratchFolder() });
  await until(() => server.stdout.includes('Ready to accept connections'));
  const client = new Redis({ port, host: '127.0.0.1', password, retryStrategy: null }).on('error', () => {});
  onTestFinished(() => client.disconnect());
  return { url: `redis://127.0.0.1:${port}`, port, server, client };
}

export async function startWorker(url, { cli = CLI, ...options } = {}) {
  const worker = launch(process.execPath, [cli, 'worker', '--redis', url, '--threads', '1'], options);
  await until(() => worker.stdout.includes('worker ready'));
  return worker;
}
