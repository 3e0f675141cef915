// Pictures are 200 units square. Things stand on y = 170, centred on x = 100, and are lit from the left.

/** A product's colour: `body` is shaded from left to right, and the other three are flat. */
export interface Paint {
  body: string;
  main: string;
  dark: string;
  light: string;
}

export type Drawing = (paint: Paint) => string[];

export const INK = '#2f3440';
export const PAPER = '#fffdf8';
export const STEEL = '#b6bec8';
export const WOOD = '#c8955c';
export const LEATHER = '#7d5233';
export const GOLD = '#e2b650';
export const GLOW = '#ffe29a';
export const LEAF = '#3f8f5f';
export const SHINE = '#ffffff59';
export const SHADE = '#00000024';

export const shape = (path: string, fill: string): string => `<path d='${path}' fill='${fill}'/>`;

export const line = (path: string, stroke: string, width = 2): string =>
  `<path d='${path}' stroke='${stroke}' stroke-width='${width}'/>`;

export const stitch = (path: string, stroke: string): string =>
  `<path d='${path}' stroke='${stroke}' stroke-width='1.3' stroke-dasharray='3'/>`;

export const box = (x: number, y: number, width: number, height: number, radius: number, fill: string): string =>
  `<rect x='${x}' y='${y}' width='${width}' height='${height}' rx='${radius}' fill='${fill}'/>`;

export const oval = (x: number, y: number, radiusX: number, radiusY: number, fill: string): string =>
  `<ellipse cx='${x}' cy='${y}' rx='${radiusX}' ry='${radiusY}' fill='${fill}'/>`;

export const dot = (x: number, y: number, radius: number, fill: string): string => oval(x, y, radius, radius, fill);

export const ring = (x: number, y: number, radius: number, stroke: string, width: number): string =>
  `<circle cx='${x}' cy='${y}' r='${radius}' stroke='${stroke}' stroke-width='${width}'/>`;

export const turned = (degrees: number, x: number, y: number, ...parts: string[]): string =>
  `<g transform='rotate(${degrees} ${x} ${y})'>${parts.join('')}</g>`;

/** The parts, and their mirror image about the centre line. */
export const pair = (...parts: string[]): string =>
  `${parts.join('')}<g transform='matrix(-1 0 0 1 200 0)'>${parts.join('')}</g>`;

export const times = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join('');

function mix(from: string, to: string, share: number): string {
  const channel = (hex: string, at: number) => parseInt(hex.slice(at, at + 2), 16);
  const blend = (at: number) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share);
  return `#${[1, 3, 5].map((at) => blend(at).toString(16).padStart(2, '0')).join('')}`;
}

/** The drawing in one colour on a soft backdrop, as a data: URL. */
export function pictureUrl(drawing: Drawing, colour: string, backdrop: string): string {
  const paint = {
    body: 'url(#b)',
    main: colour,
    dark: mix(colour, '#141824', 0.32),
    light: mix(colour, '#ffffff', 0.45),
  };
  const wall = mix(backdrop, colour, 0.1);
  const svg = [
    `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 200 200' fill='none' stroke-linecap='round' stroke-linejoin='round'>`,
    `<linearGradient id='b' gradientUnits='userSpaceOnUse' x1='45' y1='70' x2='160' y2='130'>`,
    `<stop stop-color='${mix(colour, '#ffffff', 0.16)}'/><stop offset='1' stop-color='${mix(colour, '#141824', 0.14)}'/></linearGradient>`,
    box(0, 0, 200, 200, 0, wall),
    dot(100, 98, 80, mix(wall, '#ffffff', 0.45)),
    oval(100, 172, 56, 5, '#00000017'),
    ...drawing(paint),
    '</svg>',
  ].join('');
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
}
