import { Module, type DynamicModule } from '@nestjs/common';
import type { Config } from '../../schema/config/index.js';
import type { Stores } from '../ports/stores.js';
import { Discounting } from './access/browsers.js';
import { SessionController } from './access/session.controller.js';
import { AnalyticsModule } from './analytics/module.js';
import { ProductsController } from './catalogue/products.controller.js';
import { UserDataController } from './catalogue/user-data.controller.js';
import { UsersController } from './catalogue/users.controller.js';
import { EventsController } from './events/events.controller.js';
import { HealthController } from './health/health.controller.js';
import { ImportsModule } from './imports/module.js';
import { OrdersController } from './orders/orders.controller.js';
import { PagesModule } from './pages/module.js';
import { RecommendationsModule } from './recommendations/module.js';
import { DeadLettersController } from './stats/dead-letters.controller.js';
import { HotController } from './stats/hot.controller.js';
import { StatsController } from './stats/stats.controller.js';
import { ProductTablesController } from './tables/product-tables.controller.js';
import { RecomputeController } from './tables/recompute.controller.js';
import { RowLists } from './tables/row-lists.js';
import { UserTablesController } from './tables/user-tables.controller.js';
import { CONFIG, STORES } from './tokens.js';

@Module({
  imports: [RecommendationsModule, AnalyticsModule, ImportsModule, PagesModule],
  controllers: [
    EventsController,
    OrdersController,
    ProductsController,
    ProductTablesController,
    UsersController,
    UserTablesController,
    UserDataController,
    HotController,
    StatsController,
    DeadLettersController,
    RecomputeController,
    HealthController,
    SessionController,
  ],
  providers: [RowLists],
})
export class AppModule {
  static over(stores: Stores, config: Config): DynamicModule {
    const providers = [{ provide: STORES, useValue: stores }, { provide: CONFIG, useValue: config }, Discounting];
    return { module: AppModule, global: true, providers, exports: providers };
  }
}
