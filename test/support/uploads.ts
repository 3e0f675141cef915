import { vi } from 'vitest';

export const OCTETS = { 'content-type': 'application/octet-stream' };

/** Gives the upload's id. */
export const upload = async (shop, content) =>
  (await shop.request('POST', '/v1/imports?name=shop.csv', content, OCTETS)).body.id;

/** Gives the upload as it stands when its import has ended. */
export async function runUpload(shop, id, kind, options) {
  await shop.post(`/v1/imports/${id}/run`, { kind, options });
  const ended = async () => {
    const state = await shop.get(`/v1/imports/${id}`);
    return state.state !== 'running' && state;
  };
  return vi.waitUntil(ended, { timeout: 100_000 });
}

/** Gives the import's report, or throws its fault. */
export async function importText(shop, content, kind, options) {
  const { report, fault } = await runUpload(shop, await upload(shop, content), kind, options);
  if (fault) throw new Error(fault.message);
  return report;
}
