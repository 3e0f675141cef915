import {
  box,
  dot,
  GLOW,
  GOLD,
  INK,
  LEAF,
  LEATHER,
  line,
  oval,
  pair,
  PAPER,
  ring,
  SHADE,
  shape,
  SHINE,
  STEEL,
  times,
  turned,
  WOOD,
  type Drawing,
} from './svg.js';

export const tent: Drawing = ({ body, dark, light }) => [
  dot(54, 54, 11, GLOW),
  shape('M152 52 168 82h-8l14 26h-9l13 28H126l13-28h-9l14-26h-8', `${LEAF}99`),
  pair(line('M100 62 16 168', STEEL, 1.3), line('M100 62 94 50', WOOD, 3)),
  shape('M100 60Q130 124 172 168H28Q70 124 100 60', body),
  shape('M100 88Q108 136 126 168H74Q92 136 100 88', INK),
  pair(shape('M100 88Q92 136 74 168L62 146Q86 124 100 88', light)),
  line('M28 168H172', dark, 3),
];

export const lantern: Drawing = ({ body, dark, main }) => [
  dot(100, 110, 48, `${GLOW}66`),
  line('M76 66Q70 26 100 26T124 66', INK, 3),
  shape('M80 78h40q16 32 0 64H80q-16-32 0-64', GLOW),
  shape('M100 94Q118 122 100 130 84 122 100 94', '#f7a531'),
  pair(line('M74 76Q56 110 74 144', main, 5)),
  box(88, 48, 24, 12, 4, dark),
  shape('M84 57h32l16 23H68', body),
  shape('M72 140h56l8 24H64', body),
  box(60, 161, 80, 8, 3, dark),
  dot(100, 151, 5, GOLD),
];

export const flask: Drawing = ({ body, dark }) => [
  line('M88 42Q86 22 100 22T112 42', INK, 4),
  box(85, 50, 30, 12, 0, STEEL),
  box(82, 38, 36, 16, 4, INK),
  shape('M86 60h28Q129 66 129 84V158Q129 169 118 169H82Q71 169 71 158V84Q71 66 86 60', body),
  shape('M71 154h58v4q0 11-11 11H82q-11 0-11-11', dark),
  line('M86 124 96 106 103 118 108 111 116 124z', PAPER, 2.5),
  line('M79 84v58', SHINE, 3.5),
];

export const bicycle: Drawing = ({ main, dark }) => [
  pair(
    times(4, (i) => turned(45 * i, 52, 135, line('M52 104v62', STEEL, 1))),
    ring(52, 135, 32, INK, 5),
  ),
  line('M52 135 80 90H131L96 135zM76 80 96 135M127 76 138 112 148 135', main, 5.5),
  line('M127 76 125 66h14q10 2 6 12', INK, 4),
  line('M66 77H86', LEATHER, 7),
  dot(96, 135, 8, dark),
  line('M96 135 103 149m-5 0h11', INK, 3),
];

export const kettlebell: Drawing = ({ body, dark }) => [
  line('M72 96Q50 42 84 42h32Q150 42 128 96', dark, 14),
  shape('M76 169A51 51 0 1 1 124 169', body),
  dot(100, 126, 22, SHADE),
  line('M87 120l4-4v20M100 120q2-5 8-4 7 3 1 10l-9 10h13', PAPER, 3),
  line('M60 118q3-20 20-30', SHINE, 4),
];

export const racket: Drawing = ({ main }) => [
  turned(
    32,
    100,
    100,
    oval(100, 64, 34, 43, SHINE),
    ...[-24, -16, -8, 0, 8, 16, 24].map((offset) => {
      const reach = Math.sqrt(1 - (offset / 34) ** 2);
      return line(
        `M${100 + offset} ${Math.round(64 - 43 * reach)}v${Math.round(86 * reach)}M${Math.round(100 - 34 * reach)} ${64 + 1.25 * offset}h${Math.round(68 * reach)}`,
        '#8a94a3',
        1,
      );
    }),
    line('M100 21a34 43 0 0 0 0 86 34 43 0 0 0 0-86M80 99 99 134h2L120 99', main, 6),
    box(93, 132, 14, 46, 4, INK),
    line('M94 144l12-4m-12 14 12-4m-12 14 12-4', SHINE, 1.5),
  ),
  dot(136, 153, 16, '#cfe04a'),
  line('M126 142q10 11 0 22m20-22q-10 11 0 22', PAPER),
];

export const headphones: Drawing = ({ body, dark, main }) => [
  line('M50 116V92a50 52 0 0 1 100 0v24', main, 9),
  line('M66 57a48 48 0 0 1 68 0', dark, 15),
  pair(box(56, 100, 22, 64, 11, INK), line('M50 94v14', STEEL, 5)),
  shape('M62 105V159Q34 160 34 132T62 105M138 105V159Q166 160 166 132T138 105', body),
  line('M43 124q2-8 9-10', SHINE, 3),
];

export const speaker: Drawing = ({ body, light }) => [
  pair(line('M48 90q-10 18 0 36M36 80q-16 28 0 56', light, 3.5), box(70, 164, 12, 6, 2, INK)),
  box(61, 38, 78, 128, 13, body),
  dot(100, 72, 16, INK),
  dot(100, 72, 7, GOLD),
  dot(100, 126, 29, INK),
  ring(100, 126, 21, '#596173', 3),
  dot(100, 126, 9, GOLD),
];

export const camera: Drawing = ({ body, dark }) => [
  box(46, 60, 18, 10, 3, dark),
  shape('M76 70 85 52h30l9 18', STEEL),
  box(30, 68, 140, 94, 13, STEEL),
  box(30, 92, 140, 56, 0, body),
  box(140, 75, 20, 11, 3, PAPER),
  dot(100, 118, 37, '#e4e8ed'),
  dot(100, 118, 31, INK),
  dot(100, 118, 19, '#3f6694'),
  dot(100, 118, 9, '#1b2334'),
  dot(92, 110, 5, '#ffffffb3'),
  dot(48, 81, 4, '#e2574c'),
];

export const controller: Drawing = ({ body, dark }) => [
  pair(box(52, 62, 30, 14, 6, dark)),
  shape(
    'M62 70h76Q160 70 167 100L176 140Q178 160 160 160 150 160 132 134H68Q50 160 40 160 22 160 24 140L33 100Q40 70 62 70',
    body,
  ),
  line('M50 98h24M62 86v24', INK, 8),
  ...[GLOW, '#f08a7d', '#8fdcae', '#9cc9f5'].map((fill, i) => turned(90 * i, 138, 98, dot(138, 87, 5.5, fill))),
  pair(dot(84, 119, 10, dark), dot(84, 119, 7, INK)),
  box(90, 84, 20, 6, 3, PAPER),
];

export const keyboard: Drawing = ({ body, dark, light }) => [
  line('M100 88Q100 62 124 64T150 40', dark, 3),
  box(20, 92, 160, 70, 10, dark),
  box(20, 86, 160, 70, 10, body),
  times(27, (i) => box(29 + 16 * (i % 9), 93 + 14 * Math.floor(i / 9), 13, 11, 2, i ? PAPER : GOLD)),
  pair(box(29, 136, 29, 12, 2, light)),
  box(62, 136, 76, 12, 2, PAPER),
];
