// Loaded into a measured process, to print its peak memory in kilobytes as it ends.

import { existsSync, readFileSync } from 'node:fs';

const STATUS = '/proc/self/status';

process.on('exit', () => {
  // On Linux `maxRSS` starts at the parent's size.
  const own = existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1]
    : undefined;
  console.error('maxRSS', Number(own ?? process.resourceUsage().maxRSS));
});
