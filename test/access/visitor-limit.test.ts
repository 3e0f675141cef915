import { expect, it } from 'vitest';
import { DAY_MS } from '../../schema/time.js';
import { VisitorLimit } from '../../services/api/access/visitor-limit.js';

it("frees a visitor's place once they have stayed away for a day", () => {
  const limit = new VisitorLimit(2);
  const admitted = (time, visitors) => [...visitors].filter((id) => limit.admits('192.0.2.1', id, time)).join('');
  expect(admitted(0, 'abc')).toBe('ab');
  expect(admitted(DAY_MS - 1, 'ca')).toBe('a');
  expect(admitted(DAY_MS, 'cdba')).toBe('ca');
});

it('takes the addresses of one IPv6 subscriber for one client', () => {
  const limit = new VisitorLimit(1);
  const addresses = ['2001:db8:0:1::1', '2001:db8:0:1:ffff::2', '2001:db8:0:2::1'];
  expect(addresses.map((address, i) => limit.admits(address, `v${i}`, 0))).toEqual([true, false, true]);
});
