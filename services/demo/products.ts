import type { Product } from '../../schema/catalogue.js';
import {
  BRANDS,
  COLOURS,
  DEPARTMENTS,
  STYLES,
  type Category,
  type Colour,
  type Department,
  type Style,
} from './departments.js';
import { pictureUrl } from './pictures/svg.js';
import { Random } from './random.js';

/** A product, with what only the simulation knows of it. */
export interface Article {
  product: Product & { price: number };
  category: Category;
  kind: string;
  goesWith: string;
  colour: Colour;
  style: Style;
  /** How much it draws the eye: most are near 1, and a few are best sellers. */
  appeal: number;
}

const capitalised = (text: string) => text[0]!.toUpperCase() + text.slice(1);
const shelfPrice = (price: number) => (price < 40 ? Math.round(price) - 0.05 : Math.round(price / 5) * 5 - 1);

function departmentArticles(category: Category, { backdrop, brands, colours, kinds }: Department): Article[] {
  return Object.entries(kinds).flatMap(([kind, [drawing, usualPrice, goesWith, models]]) => {
    const random = new Random(kind);
    const unused: Colour[] = [];
    const nextColour = () => {
      if (!unused.length) unused.push(...(colours ?? (Object.keys(COLOURS) as Colour[])));
      return unused.splice(random.between(0, unused.length - 1), 1)[0]!;
    };
    return models.split(', ').flatMap((model, index) => {
      const brand = random.pick(brands);
      const { country, markup } = BRANDS[brand];
      const style = random.chance(0.7) ? BRANDS[brand].style : random.pick(STYLES);
      const price = Number(shelfPrice(usualPrice * markup * (0.8 + 0.4 * random.next())).toFixed(2));
      const modelId = `${kind.toLowerCase().replace(' ', '-')}-${index + 1}`;
      const variants = index === 0 ? 3 : index === 1 ? 2 : 1;
      return Array.from({ length: variants }, nextColour).map((colour): Article => {
        const product = {
          id: variants > 1 ? `${modelId}-${colour}` : modelId,
          name: `${model} ${kind}${variants > 1 ? `, ${capitalised(colour)}` : ''}`,
          description: `A ${style} design in ${colour}, made in ${country} by ${brand}. A generated product of the demo shop.`,
          imageUrl: pictureUrl(drawing, COLOURS[colour], backdrop),
          price,
          available: true,
          ...(variants > 1 && { groupId: modelId }),
          attributes: { category, brand, color: colour, country, style },
        };
        return { product, category, kind, goesWith, colour, style, appeal: (0.03 + random.next()) ** -0.6 };
      });
    });
  });
}

export const ARTICLES = Object.entries(DEPARTMENTS).flatMap(([category, department]) =>
  departmentArticles(category as Category, department),
);

/** The articles of each category, and of each kind. */
export const SHELVES = new Map<string, Article[]>();
for (const article of ARTICLES) {
  for (const name of [article.category, article.kind]) SHELVES.set(name, [...(SHELVES.get(name) ?? []), article]);
}
