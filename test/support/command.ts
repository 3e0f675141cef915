import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { packagePath } from '../../services/platform/package-files.js';
import { httpClient } from './http.js';

const withoutFreshetVariables = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('FRESHET_')),
);

/** Starts the built `freshet`. `ended` gives `{ code, stdout, stderr }`; `printed` waits for a pattern in its output. */
export function launch(args, { env = {}, input, cwd, program = packagePath('dist/services/cli/main.js') } = {}) {
  const child = spawn(process.execPath, [program, ...args], {
    env: { ...withoutFreshetVariables, ...env },
    cwd,
  });
  child.stdin.on('error', () => undefined).end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));

  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) resolve(match);
      };
      for (const name of ['stdout', 'stderr']) child[name].on('data', check);
      check();
      ended.then(({ code }) => reject(new Error(`freshet ${args[0]} exited with ${code}: ${output.stderr}`)));
    });
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  return { child, ended, printed, stop };
}

/** Runs a command to its end. */
export const freshet = (args, options) => launch(args, options).ended;

/** `freshet serve`, or another command that serves, in a process of its own and on a free port. */
export async function serve(args, options, command = 'serve') {
  const service = launch([command, '--port', '0', ...args], options);
  const [, url] = await service.printed(/Freshet is at (\S+)\n/);
  return { ...service, url, ...httpClient(() => url, options?.env?.FRESHET_ADMIN_KEY) };
}
