import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../support/scratch.mjs';

const BUILT = fileURLToPath(new URL('../../../node_modules/.cache/flink', import.meta.url));

export const hasFlinkTools = () => ['mvn', 'javac'].every((tool) => spawnSync(tool, ['-version']).status === 0);

/** Seconds that the six jobs take on Flink, without the JVM's start. Maven fetches Flink the first time. */
export function flinkSeconds(logFolder, state, zookeeper = '') {
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: BUILT, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  cpSync(fileURLToPath(new URL('flink', import.meta.url)), BUILT, { recursive: true });
  if (!existsSync(join(BUILT, 'classes'))) {
    run('mvn', '-B', '-q', 'dependency:copy-dependencies', '-DincludeScope=runtime', '-DoutputDirectory=lib');
  }
  run('javac', '-cp', 'lib/*', '-d', 'classes', 'SixJobs.java');
  const opens = ['java.util', 'java.lang', 'java.nio'].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`);
  const java = ['-Xms4g', '-Xmx6g', '-XX:+UseParallelGC', ...opens, '-cp', `classes${delimiter}lib/*`];
  const output = run('java', ...java, 'SixJobs', logFolder, scratchFolder(), state, zookeeper);
  return JSON.parse(output.trim().split('\n').at(-1)).seconds;
}
