/** Addresses come from the catalogue, where anything may have been typed: only these schemes are ever used. */
function allowed(text: string | undefined, pattern: RegExp): string | undefined {
  if (!text || !URL.canParse(text, location.origin)) return undefined;
  const { href } = new URL(text, location.origin);
  return pattern.test(href) ? href : undefined;
}

export const linkUrl = (text: string | undefined) => allowed(text, /^https?:/);

export const pictureUrl = (text: string | undefined) => allowed(text, /^(https?:|data:image\/)/);
