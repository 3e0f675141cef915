import { pino } from 'pino';

/** One JSON object a line, on stderr: stdout is kept for a command's results. */
export const logger = pino(
  {
    base: { pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  process.stderr,
);
