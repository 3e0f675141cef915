import { Module } from '@nestjs/common';
import { ExperimentsController } from './experiments.controller.js';
import { ImpressionsController } from './impressions.controller.js';
import { LiveController } from './live.controller.js';
import { ProductReportController } from './product-report.controller.js';
import { ReportsController } from './reports.controller.js';

@Module({
  controllers: [
    ReportsController,
    ProductReportController,
    ImpressionsController,
    ExperimentsController,
    LiveController,
  ],
})
export class AnalyticsModule {}
