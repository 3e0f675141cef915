import { Header } from '@nestjs/common';

/** For a route that returns JSON already encoded, so that it can send the same bytes again. */
export const SendsEncodedJson = (): MethodDecorator => Header('content-type', 'application/json; charset=utf-8');
