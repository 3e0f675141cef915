import { Module } from '@nestjs/common';
import { ImportsController } from './imports.controller.js';
import { Uploads } from './uploads.js';

@Module({ controllers: [ImportsController], providers: [Uploads] })
export class ImportsModule {}
