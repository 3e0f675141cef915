import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { savedObjects } from '../../deploy/kibana/saved-objects.mjs';
import { CLUSTER_ADDRESSES } from '../../schema/config/cluster.js';
import { configSchema, variableOf } from '../../schema/config/index.js';

describe('docker-compose.yml', () => {
  const { services, volumes } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });

  it('pins each image, checks its health, and opens ports on loopback only', () => {
    for (const { image, healthcheck, ports = [] } of Object.values(services)) {
      if (image) expect([image, healthcheck.test.length > 0]).toEqual([expect.stringMatching(/:\d+\.\d+\.\d+/), true]);
      for (const port of ports) expect(port).toMatch(/^127\.0\.0\.1:/);
    }
  });

  it('points Freshet at five servers that keep their data, and waits for each', () => {
    const { environment, depends_on } = services.setup;
    expect(Object.keys(configSchema.shape).map(variableOf)).toEqual(expect.arrayContaining(Object.keys(environment)));
    for (const setting of CLUSTER_ADDRESSES) {
      const [, host] = /(\w+):\d+(\/\w+)?$/.exec(environment[variableOf(setting)]);
      expect(depends_on[host]).toEqual({ condition: 'service_healthy' });
      expect(Object.keys(volumes)).toContain(services[host].volumes[0].split(':')[0]);
    }
  });
});

describe("Kibana's saved objects", () => {
  it('refer only to each other, with every chart on the dashboard, and keep two shops apart', () => {
    const objects = savedObjects('shop_');
    const keyOf = ({ type, id }) => `${type}/${id}`;
    const referred = objects.flatMap(({ references }) => references.map(keyOf));
    expect(objects.map(keyOf)).toEqual(expect.arrayContaining(referred));
    const { attributes, references } = objects.at(-1);
    const panels = JSON.parse(attributes.panelsJSON).map(
      ({ panelIndex, panelRefName }) => `${panelIndex}:${panelRefName}`,
    );
    expect(references.map(({ name }) => name)).toEqual(panels);
    expect(references.map(keyOf)).toEqual(objects.filter(({ type }) => type === 'visualization').map(keyOf));
    expect(new Set([...objects, ...savedObjects()].map(keyOf)).size).toBe(2 * objects.length);
  });

  it('are posted to the import route, and a refusal in a 200 fails the loader', async () => {
    let posted;
    const standIn = createServer(async (request, response) => {
      posted = { url: request.url, ...request.headers, body: await text(request) };
      response.end('{"success":false,"errors":["missing_references"]}');
    });
    await once(standIn.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void standIn.close());
    const address = `http://elastic:p%40ss@127.0.0.1:${standIn.address().port}/s/shop`;
    const loading = promisify(execFile)(process.execPath, ['deploy/kibana/load.mjs', address]);
    await expect(loading).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining('missing_references') });
    expect(posted).toMatchObject({
      url: '/s/shop/api/saved_objects/_import?overwrite=true',
      'kbn-xsrf': 'true',
      authorization: `Basic ${btoa('elastic:p@ss')}`,
      body: expect.stringMatching(/name="file"; filename="freshet.ndjson".*"type":"dashboard"/s),
    });
  });
});
