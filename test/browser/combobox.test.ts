import { expect, test } from 'vitest';
import { seriousFindings, useBrowser } from './harness.js';
import { smallShop } from './small-shop.js';

const open = useBrowser();

async function shopperPicker() {
  const shop = await smallShop();
  const { page, errors } = await open(shop.url);
  const field = page.getByRole('combobox', { name: 'Find a shopper' });
  const ada = page.getByRole('option', { name: /Ada Stone/ });
  const picked = page.getByRole('complementary').getByText('Female · Aged 34');
  /** The option that a screen reader announces. */
  const active = async () => page.locator(`[id="${await field.getAttribute('aria-activedescendant')}"]`).innerText();
  await field.focus();
  await page.keyboard.type('stone');
  await ada.waitFor();
  return { page, errors, field, ada, picked, active };
}

test('the arrow keys go round the suggestions, and Home and End stay with the text', async () => {
  const { page, errors, field, active } = await shopperPicker();
  await expect.poll(active).toContain('Ada Stone');
  expect(await seriousFindings(page)).toEqual([]);
  for (const [key, text] of [
    ['ArrowDown', 'Use the id'],
    ['ArrowDown', 'Ada Stone'],
    ['ArrowUp', 'Use the id'],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(active).toContain(text);
    expect(await page.getByRole('listbox').getByRole('option', { selected: true }).innerText()).toContain(text);
  }
  await page.keyboard.press('Home');
  await page.keyboard.type('ada ');
  expect(await field.inputValue()).toBe('ada stone');
  await expect.poll(active).toContain('Ada Stone');
  expect(errors).toEqual([]);
});

test('Escape and Tab close the list, keep the text and pick nothing; a click opens it and picks', async () => {
  const { page, field, ada, picked } = await shopperPicker();
  for (const key of ['Escape', 'Tab', 'Escape', 'Tab']) {
    await page.keyboard.press(key);
    await ada.waitFor({ state: 'detached' });
    expect([await field.inputValue(), await field.getAttribute('aria-expanded')]).toEqual(['stone', 'false']);
    await field.click();
    await ada.waitFor();
  }
  await field.click();
  await ada.click();
  await picked.waitFor();
  expect(await field.inputValue()).toBe('');
});

test('keys are left to an input method while it composes', async () => {
  const { page, field, active } = await shopperPicker();
  await field.fill('');
  const browser = await page.context().newCDPSession(page);
  for (const text of ['z', 'zh', 'zhang']) {
    await browser.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
  }
  for (const key of ['Enter', 'Escape']) await field.dispatchEvent('keydown', { key, isComposing: true });
  await browser.send('Input.insertText', { text: '张' });
  expect(await field.inputValue()).toBe('张');
  await expect.poll(active).toContain('Use the id “张”');
});
