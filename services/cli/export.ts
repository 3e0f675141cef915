import type { Command } from 'commander';
import { UsageError } from '../../schema/errors.js';
import { addCommand, configOf, type CommonOptions } from './command.js';

export function register(program: Command): void {
  addCommand(program, 'export', 'Write the shop to a folder that "freshet import shop" reads, or its reports to MySQL.')
    .argument('[folder]', 'a new folder, or that of an earlier export')
    .option(
      '--reports [url]',
      'write report tables to this MySQL database (default: FRESHET_REPORTS_URL, or the cluster)',
    )
    .action(async (folder: string | undefined, options: CommonOptions & { reports?: string | true }) => {
      if (folder === undefined && !options.reports)
        throw new UsageError('name a folder to export to, or give --reports');
      const config = await configOf(options);
      const url = options.reports === true ? (config.reportsUrl ?? config.mysqlUrl ?? '') : options.reports;
      if (url !== undefined && !/^mysqls?:\/\//.test(url)) {
        throw new UsageError('--reports needs a mysql:// URL, given after it or in FRESHET_REPORTS_URL');
      }
      const { describeCounts, exportReports, exportShop } = await import('../export/commands.js');
      if (folder !== undefined) console.log(describeCounts(await exportShop(config, folder)));
      if (url) console.log(describeCounts(await exportReports(config, url)));
    });
}
