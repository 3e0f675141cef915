import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../services/platform/package-files.js';
import { chinese } from '../../web/i18n/zh/index.js';

const blanksOf = (text) => [...new Set(text.match(/\{\w+\}/g))].sort().join();

test('each translation is in Chinese, and has the blanks of its English phrase', () => {
  const isFaithful = ([english, text]) => /\p{Script=Han}/u.test(text) && blanksOf(english) === blanksOf(text);
  expect(Object.entries(chinese).filter((entry) => !isFaithful(entry))).toEqual([]);
});

test('each phrase is used', () => {
  const source = readdirSync(packagePath('web'), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name) && !/\bzh\b/.test(name))
    .map((name) => readFileSync(packagePath(`web/${name}`), 'utf8'))
    .join();
  expect(Object.keys(chinese).filter((phrase) => !source.includes(`'${phrase}'`))).toEqual([]);
});
