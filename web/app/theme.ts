import { savedChoice } from './saved-choice.js';

export const theme = savedChoice('theme', (saved) => {
  if (saved === 'light' || saved === 'dark') return saved;
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
});
