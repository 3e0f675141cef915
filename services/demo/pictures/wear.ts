import {
  box,
  dot,
  GOLD,
  INK,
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
  stitch,
  times,
  turned,
  type Drawing,
} from './svg.js';

const LONG_SLEEVES =
  'M80 42 56 50Q46 54 43 68L30 142 47 146 63 88V156H137V88L153 146 170 142 157 68Q154 54 144 50L120 42Q100 54 80 42';
const CUFF = 'M31 141 46 145 44 155 30 152';

export const tee: Drawing = ({ body, dark }) => [
  shape('M80 40 54 48 28 80 50 98 63 84V162Q100 168 137 162V84L150 98 172 80 146 48 120 40Q100 50 80 40', body),
  shape('M80 40Q100 46 120 40 116 58 100 58T80 40', dark),
  pair(line('M33 76 53 92M63 84V70', SHADE)),
  shape('M84 104a16 16 0 0 1 32 0', GOLD),
  line('M80 111q5-5 10 0t10 0 10 0 10 0M85 120q5-5 10 0t10 0 10 0', PAPER, 3),
];

export const hoodie: Drawing = ({ body, dark, main }) => [
  shape(LONG_SLEEVES, body),
  shape('M72 50Q70 22 100 22T128 50Q120 68 100 72 80 68 72 50', dark),
  shape('M81 47Q82 31 100 31T119 47Q112 61 100 66 88 61 81 47', '#00000059'),
  box(64, 154, 72, 11, 3, dark),
  pair(shape(CUFF, dark), line('M92 69 90 96', PAPER, 2.5)),
  shape('M84 116h32l11 20v10H73v-10', main),
  line('M84 116h32l11 20v10H73v-10z', SHADE),
];

export const sweater: Drawing = ({ body, dark, light }) => [
  shape(LONG_SLEEVES, body),
  shape('M80 41Q100 48 120 41 116 58 100 58T80 41', dark),
  box(64, 154, 72, 11, 3, dark),
  pair(shape(CUFF, dark)),
  line(`M64 80${'l6-7 6 7'.repeat(6)}M64 110${'l6 7 6-7'.repeat(6)}`, PAPER, 3),
  times(6, (i) => shape(`M${70 + 12 * i} 88l4 7-4 7-4-7`, light)),
];

export const dress: Drawing = ({ body, dark }) => [
  pair(line('M85 30V54', dark, 4)),
  shape(
    'M79 52Q88 44 100 60 112 44 121 52L116 88Q138 120 152 158 140 168 126 164 100 174 74 164 60 168 48 158 62 120 84 88',
    body,
  ),
  pair(line('M90 98Q80 128 74 162', SHADE)),
  times(14, (i) =>
    dot(100 + ((i % 4) - 1.5 + ((i >> 2) & 1) / 3) * (12 + 4 * (i >> 2)), 106 + 15 * (i >> 2), 2.3, PAPER),
  ),
  box(82, 83, 36, 8, 2, dark),
  dot(100, 87, 3, GOLD),
];

export const skirt: Drawing = ({ body, dark }) => [
  shape('M72 56h56l32 98Q100 178 40 154', body),
  times(4, (i) => shape(`M${77 + 13 * i} 58l${-24 + 15 * i} ${i % 3 ? 107 : 101}h${i < 2 ? 9 : 8}`, SHADE)),
  box(70, 44, 60, 15, 3, dark),
  box(93, 46, 14, 11, 2, GOLD),
  box(96, 49, 8, 5, 1, dark),
];

export const jacket: Drawing = ({ body, dark }) => [
  shape(
    'M80 42 56 50Q42 56 38 74L28 146 50 150 61 100V160Q100 168 139 160V100L150 150 172 146 162 74Q158 56 144 50L120 42',
    body,
  ),
  pair(
    line(
      'M62 76Q80 80 100 78M62 98Q80 102 100 100M62 120Q80 124 100 122M62 142Q80 146 100 144M38 82 60 87M35 104 56 109M32 126 52 130M61 100 63 56',
      SHADE,
      2.5,
    ),
    shape('M29 145 49 149 47 157 29 154', dark),
  ),
  shape('M79 30Q100 36 121 30L124 48Q100 64 76 48', dark),
  line('M100 36V163', PAPER, 2.5),
  box(97, 62, 6, 12, 2, GOLD),
];

export const raincoat: Drawing = ({ body, dark }) => [
  shape(
    'M80 46 60 52Q50 56 47 68L33 134 51 138 65 90 58 164Q100 172 142 164L135 90 149 138 167 134 153 68Q150 56 140 52L120 46',
    body,
  ),
  shape('M74 52Q70 22 100 20 130 22 126 52 116 66 100 68 84 66 74 52', dark),
  shape('M83 48Q82 30 100 29 118 30 117 48 110 59 100 62 90 59 83 48', PAPER),
  line('M100 68V167', dark),
  times(4, (i) => dot(106, 82 + 21 * i, 2.6, PAPER)),
  pair(box(68, 126, 21, 22, 3, SHADE), box(67, 123, 23, 8, 2, dark)),
];

export const sneaker: Drawing = ({ body, dark }) => [
  shape('M28 150Q24 118 32 94 38 90 44 98 60 114 76 96L84 86Q90 84 94 92 118 120 152 126 176 130 176 150', body),
  shape('M28 150Q25 128 28 112 50 120 52 150M146 125Q176 129 176 150H134Q134 134 146 125', dark),
  line('M88 110 98 100M99 119 108 109M111 126 119 116', PAPER, 4),
  line('M62 134q7-8 14 0t14 0 14 2', SHINE, 4),
  shape('M24 148H178Q182 168 164 168H32Q22 168 24 148', PAPER),
  line('M29 167H170', '#d2b48c', 4),
  stitch('M30 155H172', STEEL),
];

export const boot: Drawing = ({ body, dark }) => [
  shape('M46 56H104Q102 104 130 114 170 122 168 152H42Q38 128 46 108', body),
  box(42, 48, 65, 16, 8, dark),
  shape('M43 118Q72 122 74 152H42Q39 134 43 118M140 117Q170 124 168 152H128Q128 130 140 117', SHADE),
  times(4, (i) => line(`M${90 + i * i * 1.8} ${76 + 14 * i}l14 ${-2 - 3 * i}`, GOLD, 3.5)),
  shape('M38 150H171V160Q170 169 160 169H92L84 162H76V169H40', INK),
  stitch('M44 154H166', GOLD),
];

export const heel: Drawing = ({ body, dark }) => [
  shape('M38 96 62 110Q54 130 53 169H46Q48 130 38 96', dark),
  shape('M46 58Q70 74 92 108T136 138L120 150 50 90', '#e9cfae'),
  shape(
    'M46 58Q28 82 40 104 76 118 92 152 100 168 116 168H166Q182 164 166 154L136 136Q116 150 102 138 72 96 46 58',
    body,
  ),
  line('M42 105Q76 118 92 152 100 168 116 168H168', dark, 3),
  line('M44 74Q39 86 44 96', SHINE, 3),
  dot(138, 140, 5, GOLD),
];

export const backpack: Drawing = ({ body, dark }) => [
  line('M88 44Q88 26 100 26T112 44', LEATHER, 5),
  pair(box(42, 110, 20, 48, 8, dark)),
  shape('M55 80Q55 40 100 40T145 80V154Q145 169 130 169H70Q55 169 55 154', body),
  shape('M54 80Q54 39 100 39T146 80Q146 100 126 100H74Q54 100 54 80', dark),
  pair(box(74, 74, 8, 38, 2, LEATHER), box(72, 94, 12, 8, 2, GOLD)),
  box(70, 122, 60, 36, 7, SHADE),
  line('M76 131h48m-8 0v9', PAPER),
];

export const tote: Drawing = ({ body, dark }) => [
  line('M82 80Q82 34 104 34T126 80', '#5c3b24', 4),
  shape('M50 76H150L158 160Q158 169 148 169H52Q42 169 42 160', body),
  shape('M44 142H156L158 160Q158 169 148 169H52Q42 169 42 160', dark),
  line('M76 98Q72 36 100 36T124 98', LEATHER, 5),
  pair(dot(76, 98, 4, GOLD)),
  stitch('M54 83H146', SHINE),
  box(90, 114, 20, 12, 2, PAPER),
];

export const suitcase: Drawing = ({ body, dark }) => [
  line('M85 62V28h30V62', STEEL, 4),
  box(80, 23, 40, 9, 4, INK),
  pair(dot(74, 164, 7, INK), dot(74, 164, 2.5, STEEL)),
  box(141, 92, 8, 32, 3, dark),
  box(57, 58, 86, 102, 14, body),
  times(5, (i) => line(`M${72 + 14 * i} 72v74`, SHADE, 4)),
  turned(-14, 116, 124, box(102, 116, 28, 17, 3, PAPER), line('M107 122h17m-17 5h10', dark)),
  dot(80, 92, 9, GOLD),
];

export const watch: Drawing = ({ body, dark }) => [
  box(82, 24, 36, 146, 10, body),
  pair(stitch('M87 30V164', SHINE)),
  box(80, 146, 40, 7, 2, dark),
  box(136, 91, 8, 12, 2, GOLD),
  dot(100, 97, 39, GOLD),
  dot(100, 97, 34, PAPER),
  times(12, (i) => turned(30 * i, 100, 97, line('M100 68v4', INK, i % 3 ? 1 : 2.5))),
  line('M86 88 100 97 119 83', INK, 3),
  line('M100 97 94 122', dark, 1.3),
];

export const sunglasses: Drawing = ({ main, dark }) => [
  pair(line('M27 98 52 62Q58 56 66 66', dark, 6)),
  line('M90 103Q100 95 110 103', main, 7),
  pair(
    shape('M22 94Q56 84 92 94 96 142 58 142 26 142 22 94', main),
    shape('M31 100Q58 93 85 100 86 135 58 135 34 135 31 100', INK),
    dot(26, 97, 1.8, GOLD),
  ),
  line('M44 118 56 104M52 123 66 106M128 118 140 104M136 123 150 106', SHINE, 3),
];

export const beanie: Drawing = ({ body, dark, light }) => [
  times(8, (i) => turned(45 * i, 100, 46, dot(100, 36, 8, light))),
  dot(100, 46, 12, light),
  shape('M50 132Q48 58 100 58T150 132', body),
  line(`M58 106${'l7-8 7 8'.repeat(6)}`, PAPER, 4),
  box(44, 126, 112, 40, 10, dark),
  times(10, (i) => line(`M${55 + 10 * i} 132v28`, SHADE, 3)),
  box(120, 138, 20, 15, 2, PAPER),
];

export const lipstick: Drawing = ({ body, light }) => [
  shape('M68 92V58Q68 50 76 44L94 32Q100 30 100 38V92', body),
  line('M75 58V84', light, 3),
  box(64, 88, 40, 34, 2, GOLD),
  box(59, 118, 50, 51, 4, INK),
  box(118, 106, 42, 63, 5, INK),
  box(118, 156, 42, 5, 0, GOLD),
  line('M72 94v20M68 126v34M127 114v34', SHINE, 3),
];

export const perfume: Drawing = ({ body, light, dark }) => [
  box(89, 58, 22, 18, 2, GOLD),
  shape('M86 32h28l7 14-7 14H86l-7-14', dark),
  box(52, 74, 96, 95, 20, light),
  shape('M60 98Q80 92 100 98T140 98V146Q140 160 126 160H74Q60 160 60 146', body),
  box(77, 112, 46, 31, 2, PAPER),
  line('M87 123h26m-20 9h14', GOLD, 2.5),
  line('M60 110V94Q60 82 72 82', '#ffffffb3', 3),
];

export const serum: Drawing = ({ body, dark }) => [
  turned(50, 132, 168, oval(132, 144, 10, 24, '#6fae7f'), line('M132 168V132', SHINE)),
  box(91, 24, 18, 36, 9, INK),
  box(84, 54, 32, 22, 3, GOLD),
  shape('M86 76h28Q132 82 132 98V158Q132 169 121 169H79Q68 169 68 158V98Q68 82 86 76', body),
  box(68, 108, 64, 44, 0, PAPER),
  shape('M100 114q13 17 0 19-13-2 0-19', dark),
  line('M86 142h28', STEEL),
  ring(52, 150, 6, SHINE, 2),
];
