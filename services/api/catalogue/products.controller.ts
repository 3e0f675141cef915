import { Body, Controller, Delete, Get, Inject, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import {
  idParameter,
  productList,
  productPatch,
  productsBody,
  searchQuery,
  storedReceipt,
} from '../../../schema/api/catalogue.js';
import type { IdParameter, ProductList } from '../../../schema/api/catalogue.js';
import { MAX_ATTRIBUTES, product, toProduct, type Product } from '../../../schema/catalogue.js';
import { UsageError } from '../../../schema/errors.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';
import { found } from './found.js';

@ApiTags('Products')
@Controller('v1/products')
export class ProductsController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Post()
  @Documented('Create or replace one product or an array', storedReceipt)
  async put(@Body({ schema: productsBody }) products: z.infer<typeof productsBody>) {
    await this.stores.catalogue.putProducts(products.map(toProduct));
    return { stored: products.length };
  }

  @Get()
  @Documented('List or search products, in the order of their ids', productList)
  async list(
    @Query({ schema: searchQuery }) { q, id: ids, ...page }: z.infer<typeof searchQuery>,
  ): Promise<ProductList> {
    if (ids.length === 0) return this.stores.catalogue.listProducts(q, page);
    const { articles } = await this.stores.catalogue.view();
    return { items: ids.flatMap((id) => articles.resolve(id)?.product ?? []) };
  }

  @Get(':id')
  @Documented('Read a product', product)
  async get(@Param({ schema: idParameter }) { id }: IdParameter): Promise<Product> {
    return found((await this.stores.catalogue.view()).products.get(id), 'product', id);
  }

  @Patch(':id')
  @Documented('Change the fields and attributes given; null clears one', product)
  async patch(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Body({ schema: productPatch }) patch: z.infer<typeof productPatch>,
  ): Promise<Product> {
    const change = (before: Product) => {
      const attributes = patch.attributes === null ? {} : { ...before.attributes, ...patch.attributes };
      const after = toProduct({ ...before, ...patch, attributes });
      if (Object.keys(after.attributes).length <= MAX_ATTRIBUTES) return after;
      throw new UsageError(`attributes: at most ${MAX_ATTRIBUTES} attributes`);
    };
    return found(await this.stores.catalogue.updateProduct(id, change), 'product', id);
  }

  @Delete(':id')
  @Documented('Delete a product; it is not offered again unless it is created again', undefined, 204)
  async delete(@Param({ schema: idParameter }) { id }: IdParameter): Promise<void> {
    await this.stores.catalogue.deleteProduct(id);
  }
}
