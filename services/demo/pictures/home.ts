import {
  box,
  dot,
  GLOW,
  GOLD,
  INK,
  LEAF,
  line,
  oval,
  pair,
  PAPER,
  SHADE,
  shape,
  SHINE,
  STEEL,
  times,
  turned,
  WOOD,
  type Drawing,
} from './svg.js';

const steam = (x: number, y: number) => line(`M${x} ${y}q-8-8 0-16t0-16`, '#8a94a366', 3.5);

export const casserole: Drawing = ({ body, dark, main }) => [
  steam(70, 66),
  steam(130, 66),
  pair(line('M46 112H30Q24 122 46 126', dark, 7)),
  shape('M42 102H158V144Q158 169 132 169H68Q42 169 42 144', body),
  box(95, 68, 10, 12, 0, STEEL),
  box(86, 63, 28, 8, 4, GOLD),
  shape('M42 98Q52 78 100 78T158 98', main),
  box(37, 96, 126, 9, 4, dark),
  line('M54 116v26q0 14 12 16', SHINE, 4),
];

export const skillet: Drawing = ({ body }) => [
  turned(-40, 82, 116, box(130, 108, 66, 16, 8, WOOD), box(128, 109, 20, 14, 2, STEEL), dot(187, 116, 3, PAPER)),
  dot(82, 116, 54, body),
  dot(82, 116, 45, INK),
  shape('M58 108Q62 88 84 92 108 90 108 114 110 138 86 140 52 142 58 108', PAPER),
  dot(83, 115, 11, '#f6b32b'),
  dot(79, 111, 3, SHINE),
];

export const toaster: Drawing = ({ body, dark }) => [
  shape('M68 90V62Q56 44 78 42H116Q138 44 126 62V90', '#b9793c'),
  shape('M73 90V60Q64 48 80 47H114Q130 48 121 60V90', '#f3d39b'),
  pair(box(52, 162, 16, 8, 2, INK)),
  box(156, 102, 16, 8, 3, INK),
  shape('M40 108Q40 80 68 80H132Q160 80 160 108V158H40', body),
  box(37, 153, 126, 11, 4, STEEL),
  dot(100, 126, 13, PAPER),
  line('M100 126 106 118', dark, 3),
  line('M51 136V110Q51 92 68 91', SHINE, 4),
];

export const mug: Drawing = ({ body, main, light }) => [
  steam(80, 62),
  steam(104, 58),
  line('M132 96Q166 90 164 118T130 146', main, 11),
  shape('M48 80H136V146Q136 169 112 169H72Q48 169 48 146', body),
  shape('M48 138Q70 148 92 140T136 140V146Q136 169 112 169H72Q48 169 48 146', '#ead9bf'),
  oval(92, 80, 44, 10, light),
  oval(92, 82, 37, 6.5, '#5a3822'),
  line('M59 100v28', SHINE, 4),
];

export const teapot: Drawing = ({ body, main, dark }) => [
  steam(28, 78),
  line('M140 102Q178 92 174 122 170 146 140 148', main, 8),
  shape('M60 150Q36 144 34 118 32 100 20 92L36 90Q46 98 48 110 52 118 62 116', main),
  box(78, 160, 48, 9, 3, dark),
  oval(102, 123, 51, 42, body),
  dot(102, 66, 7, WOOD),
  shape('M74 88Q80 72 102 72T130 88Q102 94 74 88', dark),
  times(5, (i) => turned(72 * i, 102, 126, oval(102, 115, 5, 8, PAPER))),
  dot(102, 126, 4.5, GOLD),
];

export const mokaPot: Drawing = ({ body }) => [
  steam(50, 54),
  line('M130 66h20q8 2 8 12l-4 30', INK, 9),
  dot(100, 38, 6, INK),
  shape('M66 60 100 42 134 60', STEEL),
  shape('M50 60H135L124 112H76L68 82', body),
  shape('M76 120h48l13 49H63', STEEL),
  shape('M112 60h23l-11 52h-16M108 120h16l13 49h-24', SHADE),
  shape('M80 60h10l3 52h-8M85 120h8l-4 49H77', SHINE),
  box(74, 110, 52, 11, 2, '#7d8692'),
  dot(102, 136, 3.5, GOLD),
];

export const lamp: Drawing = ({ body, dark }) => [
  shape('M56 96h88l28 66H28', `${GLOW}66`),
  dot(100, 96, 12, GLOW),
  box(97, 104, 6, 20, 0, GOLD),
  shape('M92 118h16Q134 150 116 169H84Q66 150 92 118', WOOD),
  shape('M74 32h52l22 64H52', body),
  times(5, (i) => line(`M${82 + 9 * i} 35 ${68 + 16 * i} 93`, SHADE, 1.5)),
  box(50, 93, 100, 5, 2, dark),
  line('M122 98v18', GOLD),
  dot(122, 118, 3, GOLD),
];

export const armchair: Drawing = ({ body, dark, main, light }) => [
  pair(line('M62 146 54 168', WOOD, 6)),
  box(54, 44, 92, 86, 24, body),
  times(6, (i) => dot(78 + 22 * (i % 3), i < 3 ? 66 : 86, 2.3, dark)),
  turned(12, 116, 102, box(100, 86, 34, 32, 8, GLOW)),
  box(46, 126, 108, 22, 8, dark),
  box(54, 114, 92, 20, 9, light),
  pair(box(34, 94, 24, 52, 12, main), line('M42 104v20', SHINE, 3)),
];

export const candle: Drawing = ({ body, dark }) => [
  dot(100, 62, 28, `${GLOW}80`),
  box(58, 88, 84, 81, 13, body),
  oval(100, 91, 41, 8, dark),
  oval(100, 92, 35, 5, PAPER),
  shape('M100 40Q122 72 100 80 80 74 100 40', '#f7a531'),
  shape('M100 58Q110 75 100 78 91 75 100 58', '#fff3c9'),
  line('M100 76V91', INK),
  box(76, 116, 48, 36, 3, PAPER),
  line('M86 128h28m-22 11h16', dark, 2.5),
];

const pot = (body: string, dark: string) =>
  shape('M70 128h60l-7 36q-1 5-7 5H84q-6 0-7-5', body) + box(65, 120, 70, 13, 4, dark);

export const houseplant: Drawing = ({ body, dark }) => [
  ...[-54, 54, -27, 27, 0].map((degrees, i) =>
    turned(
      degrees,
      100,
      122,
      shape(`M100 96Q70 70 100 ${i < 2 ? 46 : 28} 130 70 100 96`, [LEAF, '#2f7550', '#58a872'][i >> 1]!),
      line('M100 122V92', LEAF, 3),
      line('M100 92V54m0 28-7-8m7 0 7-8', SHINE, 1.5),
    ),
  ),
  pot(body, dark),
];

export const cactus: Drawing = ({ body, dark }) => [
  line('M96 102H82Q68 102 68 88V74M104 90h14q14 0 14-14V62', LEAF, 16),
  box(85, 38, 30, 90, 15, '#4fa06d'),
  line('M94 50v68m12-68v68M68 74v14m64-26v14', SHINE, 1.5),
  times(5, (i) => turned(72 * i, 104, 37, dot(104, 31, 4.5, '#f08aa5'))),
  dot(104, 37, 3, GLOW),
  pot(body, dark),
];

export const wateringCan: Drawing = ({ body, dark, main }) => [
  line('M96 90Q100 48 134 56 184 74 150 140', dark, 7),
  shape('M80 156 38 92 45 87 82 126', main),
  turned(-38, 38, 84, shape('M33 92 24 76h28l-9 16', GOLD), oval(38, 76, 14, 4, '#f3d58a')),
  line('M20 92 17 100M26 104 24 112M16 112 14 120', '#6db7e8', 3),
  shape('M82 88h64l8 74q0 7-7 7H81q-7 0-7-7', body),
  oval(114, 88, 32, 6, dark),
  line('M80 108h68M77 150h75', SHADE, 3),
];

export const teddy: Drawing = ({ main, dark }) => [
  pair(dot(72, 42, 14, WOOD), dot(72, 42, 7, '#efd3ab'), turned(35, 62, 116, oval(62, 116, 12, 23, '#b9854e'))),
  oval(100, 130, 35, 37, WOOD),
  oval(100, 136, 20, 23, '#efd3ab'),
  pair(dot(68, 153, 17, '#b9854e'), dot(67, 154, 9, '#efd3ab')),
  oval(100, 68, 36, 32, WOOD),
  oval(100, 79, 15, 12, '#efd3ab'),
  oval(100, 74, 5, 3.5, INK),
  pair(dot(86, 62, 3.3, INK), line('M100 76v5q-3 5-7 2', INK, 1.5), shape('M100 103 77 92v23', main)),
  dot(100, 103, 6, dark),
];

export const robot: Drawing = ({ body, dark, main }) => [
  line('M100 44V30', STEEL, 3),
  dot(100, 27, 5, GOLD),
  pair(
    line('M68 102Q48 104 48 126', STEEL, 8),
    dot(48, 130, 8, main),
    box(80, 140, 12, 22, 0, STEEL),
    box(72, 158, 24, 11, 4, dark),
    box(63, 56, 9, 16, 3, dark),
  ),
  box(92, 82, 16, 12, 0, STEEL),
  box(70, 42, 60, 44, 11, body),
  pair(dot(87, 60, 8, PAPER), dot(87, 61, 3.5, INK)),
  line('M90 75q10 6 20 0', PAPER, 2.5),
  box(66, 91, 68, 54, 9, body),
  box(79, 101, 42, 21, 4, INK),
  line('M83 112h9l4-6 6 12 4-6h11', '#7fe0b0'),
  times(3, (i) => dot(87 + 13 * i, 133, 3.5, GLOW)),
];

export const train: Drawing = ({ body, dark, main }) => [
  dot(60, 54, 8, PAPER),
  dot(76, 40, 11, PAPER),
  dot(98, 34, 7, PAPER),
  shape('M52 102 46 70h28l-6 32', GOLD),
  dot(90, 100, 9, dark),
  box(34, 98, 90, 42, 18, body),
  line('M60 100v38m24-38v38', SHINE, 3),
  box(110, 70, 50, 70, 3, main),
  box(102, 61, 66, 11, 5, dark),
  box(121, 82, 28, 24, 5, PAPER),
  box(26, 134, 144, 12, 5, WOOD),
  ...[
    [54, 14],
    [88, 14],
    [136, 22],
  ].map(([x, radius]) => dot(x!, 170 - radius!, radius!, INK) + dot(x!, 170 - radius!, radius! / 2, GOLD)),
];
