// node deploy/kibana/load.mjs [KIBANA_URL]
// Imports the saved objects for FRESHET_PREFIX, replacing earlier ones. With no address it prints them as NDJSON.
import { savedObjects } from './saved-objects.mjs';

async function load(address, ndjson) {
  const url = new URL('api/saved_objects/_import?overwrite=true', address.replace(/\/?$/, '/'));
  const headers = { 'kbn-xsrf': 'true' };
  if (url.username) {
    const credentials = decodeURIComponent(`${url.username}:${url.password}`);
    headers.authorization = `Basic ${Buffer.from(credentials).toString('base64')}`;
    url.username = url.password = '';
  }
  const body = new FormData();
  body.set('file', new Blob([ndjson]), 'freshet.ndjson');
  const response = await fetch(url, { method: 'POST', headers, body, signal: AbortSignal.timeout(120_000) });
  const reply = await response.text();
  // Kibana answers 200 even when it refuses some of the objects.
  if (!response.ok || !JSON.parse(reply).success) throw new Error(`${response.status} ${reply}`);
}

const objects = savedObjects(process.env.FRESHET_PREFIX);
const ndjson = objects.map((object) => `${JSON.stringify(object)}\n`).join('');
const [address] = process.argv.slice(2);
try {
  if (address) {
    await load(address, ndjson);
    console.error(`Loaded ${objects.length} saved objects into Kibana.`);
  } else {
    process.stdout.write(ndjson);
  }
} catch (error) {
  console.error(`Kibana did not take the saved objects: ${error.cause?.message ?? error.message}`);
  process.exitCode = 1;
}
