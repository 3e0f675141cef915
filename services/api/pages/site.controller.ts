import { Controller, Get, Inject } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { site, type Site } from '../../../schema/api/site.js';
import type { Config } from '../../../schema/config/index.js';
import { VERSION } from '../../platform/package-files.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { CONFIG, STORES } from '../tokens.js';

@ApiTags('Figures')
@Controller('v1/site')
export class SiteController {
  constructor(
    @Inject(STORES) private readonly stores: Stores,
    @Inject(CONFIG) private readonly config: Config,
  ) {}

  @Get()
  @Documented('The settings needed to present times, money and hot lists', site)
  site(): Site {
    const { timeZone, currency, hotWindows } = this.config;
    return {
      version: VERSION,
      mode: this.stores.mode,
      timeZone,
      currency,
      hotWindows: hotWindows.map(({ name }) => name),
    };
  }
}
