/** The events of a server-sent stream, each with its data parsed. */
export async function* serverEvents(reply) {
  let text = '';
  for await (const chunk of reply.body.pipeThrough(new TextDecoderStream())) {
    const frames = (text + chunk).split('\n\n');
    text = frames.pop();
    for (const frame of frames) {
      const [, event, data] = /^event: (.*)\ndata: (.*)$/s.exec(frame) ?? [];
      if (event) yield { event, data: JSON.parse(data) };
    }
  }
}
