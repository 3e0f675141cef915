import type { User } from '../../schema/catalogue.js';
import { BRANDS, CATEGORIES, COLOURS, type Category, type Colour, type Style } from './departments.js';
import type { Article } from './products.js';
import { Random } from './random.js';

interface Taste {
  /** How much more than the others each of these categories draws them. */
  categories: Partial<Record<Category, number>>;
  style: Style;
  ages: [least: number, most: number];
  femaleShare: number;
}

const TASTES: Record<string, Taste> = {
  outdoors: {
    categories: { Camping: 40, Coats: 22, Bags: 14, Shoes: 8 },
    style: 'rugged',
    ages: [24, 62],
    femaleShare: 0.4,
  },
  fashion: {
    categories: { 'Dresses & skirts': 45, Shoes: 20, Accessories: 14, Bags: 10 },
    style: 'classic',
    ages: [19, 48],
    femaleShare: 0.93,
  },
  gadgets: {
    categories: { Electronics: 42, Accessories: 6, Toys: 4 },
    style: 'minimal',
    ages: [18, 42],
    femaleShare: 0.25,
  },
  cooking: {
    categories: { Kitchen: 42, 'Coffee & tea': 28, Plants: 5 },
    style: 'retro',
    ages: [32, 72],
    femaleShare: 0.55,
  },
  fitness: { categories: { Sports: 45, Tops: 14, Shoes: 12 }, style: 'sporty', ages: [18, 45], femaleShare: 0.42 },
  interiors: {
    categories: { Home: 38, Plants: 32, 'Coffee & tea': 10 },
    style: 'minimal',
    ages: [27, 70],
    femaleShare: 0.66,
  },
  family: {
    categories: { Toys: 42, Kitchen: 9, Coats: 9, Home: 6 },
    style: 'playful',
    ages: [28, 66],
    femaleShare: 0.6,
  },
  beauty: { categories: { Beauty: 45, Accessories: 10, Home: 7 }, style: 'classic', ages: [18, 55], femaleShare: 0.88 },
  streetwear: {
    categories: { Tops: 36, Shoes: 18, Accessories: 14, Coats: 10 },
    style: 'sporty',
    ages: [18, 30],
    femaleShare: 0.35,
  },
};

/** State and city, by their share of the shoppers. */
const PLACES = {
  'California/Los Angeles': 11,
  'California/San Francisco': 8,
  'California/San Diego': 4,
  'New York/New York': 17,
  'New York/Buffalo': 2,
  'Texas/Austin': 6,
  'Texas/Houston': 6,
  'Illinois/Chicago': 9,
  'Washington/Seattle': 7,
  'Massachusetts/Boston': 6,
  'Florida/Miami': 5,
  'Colorado/Denver': 5,
  'Oregon/Portland': 4,
  'Georgia/Atlanta': 4,
  'Minnesota/Minneapolis': 3,
};

export interface Shopper {
  user: User;
  province: string;
  city: string;
  browser: string;
  hasApp: boolean;
  /** From 0 to 1: how much a category draws them. */
  pull(category: Category): number;
  /** From 0 to 1: how well an article suits them. */
  liking(article: Article): number;
}

/** The same number always gives the same shopper. */
export function shopperOf(number: number): Shopper {
  const random = new Random(`shopper ${number}`);
  const names = Object.keys(TASTES);
  // The first few are one of each kind, so that a list of users opens with all of them.
  const name = names[number - 1] ?? random.pick(names);
  const { categories, style, ages, femaleShare } = TASTES[name]!;
  const sideline = random.pick(CATEGORIES);
  const colours = [0, 1, 2].map(() => random.pick(Object.keys(COLOURS) as Colour[]));
  const brand = random.pick(Object.keys(BRANDS));
  const [province, city] = random.key(PLACES).split('/') as [string, string];
  const age = Math.round((random.between(...ages) + random.between(...ages)) / 2);
  const pull = (category: Category) => (categories[category] ?? (category === sideline ? 8 : 0.7)) / 45;
  return {
    user: {
      id: `shopper-${String(number).padStart(4, '0')}`,
      name: `Shopper ${number} · ${name}`,
      sex: random.chance(0.02) ? 'other' : random.chance(femaleShare) ? 'female' : 'male',
      age,
    },
    province,
    city,
    browser: random.key({ Chrome: 52, Safari: 32, Edge: 9, Firefox: 7 }),
    hasApp: random.chance(age < 35 ? 0.5 : 0.25),
    pull,
    liking: (article) =>
      pull(article.category) *
      (colours.includes(article.colour) ? 1 : 0.45) *
      (article.style === style || article.product.attributes.brand === brand ? 1 : 0.6),
  };
}
