/** Calls a service as a user's program would. All but `request` throw on a status other than 2xx. */
export function httpClient(urlOf, key) {
  /** A body that is not text or bytes is sent as JSON. */
  async function request(method, path, body, headers = {}) {
    const reply = await fetch(urlOf() + path, {
      method,
      headers: {
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(key && { authorization: `Bearer ${key}` }),
        ...headers,
      },
      ...(body !== undefined && {
        body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
      }),
    });
    const text = await reply.text();
    const isJson = /[/+]json/.test(reply.headers.get('content-type') ?? '');
    return { status: reply.status, headers: reply.headers, body: isJson ? JSON.parse(text) : text };
  }

  const succeeding = (method) => async (path, body) => {
    const reply = await request(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path}: ${reply.status} ${JSON.stringify(reply.body)}`);
    return reply.body;
  };
  const [get, post, put, patch, remove] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map(succeeding);

  return {
    request,
    get,
    post,
    put,
    patch,
    delete: remove,
    /** Posts events, and waits until every job has applied them. */
    send: (events) => post('/v1/events?wait=true', events),
    recompute: () => post('/v1/recompute?wait=true'),
    /** Every item of a list, following its cursors. */
    async all(path) {
      const items = [];
      for (let cursor = ''; ;) {
        const page = await get(cursor ? `${path}${path.includes('?') ? '&' : '?'}cursor=${cursor}` : path);
        items.push(...page.items);
        if (!(cursor = page.next)) return items;
      }
    },
  };
}
