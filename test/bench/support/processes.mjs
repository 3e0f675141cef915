import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './scratch.mjs';

const MAIN = fileURLToPath(new URL('../../../dist/services/cli/main.js', import.meta.url));
const TICKS_A_SECOND = 100;

// Benchmarks run with default settings, and must never reach a real shop: so no variables, and no config file.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('FRESHET_')));
const cwd = scratchFolder();

/** From Linux's /proc, and undefined elsewhere. Memory is anonymous only: pages of a mapped store are the kernel's to drop. */
export function usageOf(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    const [, kilobytes] = /RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    return { cpuSeconds: (Number(fields[11]) + Number(fields[12])) / TICKS_A_SECOND, megabytes: kilobytes / 1024 };
  } catch {
    return undefined;
  }
}

function startNode(args, variables) {
  const child = spawn(process.execPath, args, {
    env: { ...env, ...variables },
    cwd,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const kill = () => child.kill('SIGKILL');
  process.prependListener('exit', kill);
  child.once('close', () => process.off('exit', kill));
  const started = { child, output: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (started.output += text));
  started.ended = once(child, 'close').then(([code, signal]) => {
    if (code) throw new Error(`${args.join(' ')} ended with ${code}:\n${started.output.slice(-2000)}`);
    return signal;
  });
  return started;
}

export const startFreshet = (args, variables) => startNode([MAIN, ...args], variables);

export const freshet = (...args) => freshetWith({}, ...args);

/** Runs a `freshet` command to its end. CPU time and peak memory are sampled, where they can be. */
export async function freshetWith(variables, ...args) {
  const from = performance.now();
  const { child, ended } = startFreshet(args, variables);
  const cost = {};
  const watch = setInterval(() => {
    const usage = usageOf(child.pid);
    if (usage) Object.assign(cost, usage, { megabytes: Math.max(cost.megabytes ?? 0, usage.megabytes) });
  }, 100);
  const signal = await ended.finally(() => clearInterval(watch));
  if (signal) throw new Error(`freshet ${args[0]} was ended by ${signal}`);
  return { ...cost, seconds: (performance.now() - from) / 1000 };
}

/** Starts a Node program that prints "is at" and its address once it listens. */
export async function startServer(args, variables) {
  const started = startNode(args, variables);
  const url = await new Promise((resolve, reject) => {
    started.child.stdout.on('data', () => {
      const [, address] = /is at (\S+)\n/.exec(started.output) ?? [];
      if (address) resolve(address);
    });
    started.ended.then(() => reject(new Error(`${args.join(' ')} ended before it listened`)), reject);
  });
  async function call(path, options) {
    const reply = await fetch(url + path, options);
    if (!reply.ok) throw new Error(`${path} answered ${reply.status}: ${await reply.text()}`);
    return reply.json();
  }
  return { url, call, pid: started.child.pid, stop: (signal) => (started.child.kill(signal), started.ended) };
}

export const serve = (data, variables) => startServer([MAIN, 'serve', '--data', data, '--port', '0'], variables);
