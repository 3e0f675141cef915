import * as gear from './pictures/gear.js';
import * as home from './pictures/home.js';
import type { Drawing } from './pictures/svg.js';
import * as wear from './pictures/wear.js';

export const COLOURS = {
  red: '#d4493f',
  coral: '#f0805f',
  mustard: '#e5ae35',
  olive: '#86954c',
  green: '#35805d',
  teal: '#2a9d9b',
  blue: '#4a8fd9',
  navy: '#31487a',
  lilac: '#a68ad4',
  plum: '#8c3f6b',
  pink: '#ee93ad',
  sand: '#cfb08a',
  charcoal: '#555c69',
};
export type Colour = keyof typeof COLOURS;

export const STYLES = ['classic', 'minimal', 'retro', 'rugged', 'sporty', 'playful'] as const;
export type Style = (typeof STYLES)[number];

/** Made-up brands. `markup` scales the usual price. */
export const BRANDS = {
  'Alder & Wren': { country: 'Portugal', style: 'classic', markup: 1.15 },
  Plainfolk: { country: 'Denmark', style: 'minimal', markup: 1 },
  'Maison Brume': { country: 'France', style: 'classic', markup: 1.5 },
  Tarnwick: { country: 'Canada', style: 'rugged', markup: 1.2 },
  Fellgrove: { country: 'Norway', style: 'rugged', markup: 0.95 },
  Swiftlark: { country: 'United States', style: 'sporty', markup: 0.9 },
  Ohmlet: { country: 'South Korea', style: 'playful', markup: 0.8 },
  Kumoto: { country: 'Japan', style: 'minimal', markup: 1.3 },
  'Casa Tondo': { country: 'Italy', style: 'retro', markup: 1.1 },
  Pipwhistle: { country: 'Netherlands', style: 'playful', markup: 0.85 },
} as const satisfies Record<string, { country: string; style: Style; markup: number }>;

/** A kind of article: its picture, its usual price, the kind that is often bought with it, and its models' names. */
export type Kind = [drawing: Drawing, price: number, goesWith: string, models: string];

export interface Department {
  backdrop: string;
  brands: (keyof typeof BRANDS)[];
  /** The colours that suit it, where not all do. */
  colours?: Colour[];
  kinds: Record<string, Kind>;
}

export const DEPARTMENTS = {
  Tops: {
    backdrop: '#e9eef5',
    brands: ['Plainfolk', 'Swiftlark', 'Alder & Wren'],
    kinds: {
      Tee: [wear.tee, 26, 'Hoodie', 'Sunrise, Low Tide, Boardwalk, Organic Cotton, Saturday, Seaside'],
      Hoodie: [wear.hoodie, 62, 'Sneakers', 'Lazy Sunday, Loopback, Campus, Warm-Up, Brushed Fleece, Night Bus'],
      Sweater: [wear.sweater, 84, 'Beanie', 'Fireside, Merino, Lambswool, First Frost, Harbor, Cabin'],
    },
  },
  'Dresses & skirts': {
    backdrop: '#f8ebe8',
    brands: ['Maison Brume', 'Alder & Wren', 'Casa Tondo'],
    kinds: {
      Dress: [wear.dress, 88, 'Heels', 'Picnic, Polka Dot, Riviera, Garden Party, Linen Swing, Matinee, Midsummer'],
      Skirt: [wear.skirt, 56, 'Sweater', 'Pleated Midi, Twirl, Gallery, Belted Twill, Promenade, Library'],
    },
  },
  Coats: {
    backdrop: '#e6eeee',
    brands: ['Tarnwick', 'Fellgrove', 'Plainfolk'],
    kinds: {
      Puffer: [wear.jacket, 165, 'Beanie', 'Snowline, Featherweight, Summit Down, Polar Night, Packable, Chairlift'],
      Raincoat: [wear.raincoat, 115, 'Boots', 'Drizzle, Puddle, Lighthouse, Waxed Cotton, Ferry, April'],
    },
  },
  Shoes: {
    backdrop: '#efe9df',
    brands: ['Swiftlark', 'Alder & Wren', 'Casa Tondo'],
    kinds: {
      Sneakers: [wear.sneaker, 85, 'Tee', 'Court, Tempo, Canvas, Sidewalk, Second Wind, Suede'],
      Boots: [wear.boot, 140, 'Backpack', 'Switchback, Ridge Hiking, Moorland, Scree, All-Weather, Timberline'],
      Heels: [wear.heel, 110, 'Tote', 'Encore, Tango, Soirée, Satin, Last Dance'],
    },
  },
  Bags: {
    backdrop: '#f3ecdf',
    brands: ['Tarnwick', 'Alder & Wren', 'Kumoto'],
    kinds: {
      Backpack: [wear.backpack, 78, 'Flask', 'Daytrip, Commuter, Rambler 28L, Waxed Canvas, Overnight, Field'],
      Tote: [wear.tote, 48, 'Sunglasses', 'Market, Bookshop, Everyday, Beach, Carry-All'],
      Suitcase: [wear.suitcase, 175, 'Backpack', 'Layover, Carry-On, Long Weekend, Grand Tour, Window Seat'],
    },
  },
  Accessories: {
    backdrop: '#eeeaf4',
    brands: ['Plainfolk', 'Casa Tondo', 'Maison Brume'],
    kinds: {
      Watch: [wear.watch, 135, 'Sunglasses', 'Meridian, Ten Past Ten, Slim Quartz, Stationmaster, Automatic'],
      Sunglasses: [wear.sunglasses, 58, 'Tote', 'Golden Hour, Lido, Polarized, Road Trip, Siesta'],
      Beanie: [wear.beanie, 24, 'Puffer', 'Bobble, Snow Day, Rib-Knit, Alpaca, Toboggan'],
    },
  },
  Beauty: {
    backdrop: '#f9e9ec',
    brands: ['Maison Brume', 'Kumoto'],
    colours: ['red', 'coral', 'plum', 'pink', 'lilac', 'sand'],
    kinds: {
      Lipstick: [wear.lipstick, 18, 'Face Serum', 'Velvet Matte, Sheer, Opening Night, Satin Finish, All-Day'],
      Perfume: [wear.perfume, 62, 'Lipstick', 'Fig & Cedar, After Rain, Neroli, Wild Peony, Sea Salt'],
      'Face Serum': [wear.serum, 29, 'Candle', 'Rosehip, Morning Dew, Vitamin C, Overnight, Camellia'],
    },
  },
  Camping: {
    backdrop: '#e6efe2',
    brands: ['Tarnwick', 'Fellgrove'],
    colours: ['red', 'coral', 'mustard', 'olive', 'green', 'teal', 'navy', 'sand'],
    kinds: {
      Tent: [gear.tent, 210, 'Lantern', 'Stargazer, Two-Person, Base Camp, Ultralight, Lakeside, Festival'],
      Lantern: [gear.lantern, 36, 'Flask', 'Firefly, Storm, Ember, Rechargeable, Night Owl'],
      Flask: [gear.flask, 28, 'Backpack', 'Trailhead, Insulated, Glacier, One-Liter, Early Start'],
    },
  },
  Sports: {
    backdrop: '#e3eff5',
    brands: ['Swiftlark', 'Fellgrove'],
    kinds: {
      Bike: [gear.bicycle, 620, 'Flask', 'Tailwind, Gravel, Towpath, Single-Speed, Breakaway'],
      Kettlebell: [gear.kettlebell, 44, 'Tee', 'Cast Iron, Competition, Home Gym, Soft-Grip, Daily Swing'],
      Racket: [gear.racket, 105, 'Sneakers', 'Baseline, Topspin, Match Point, Graphite, Club'],
    },
  },
  Electronics: {
    backdrop: '#e7e9f5',
    brands: ['Ohmlet', 'Kumoto', 'Casa Tondo'],
    kinds: {
      Headphones: [gear.headphones, 145, 'Speaker', 'Hush, Studio, Wireless, Deep Focus, B-Side'],
      Speaker: [gear.speaker, 95, 'Headphones', 'Bookshelf, House Party, Little Thunder, Two-Way'],
      Camera: [gear.camera, 380, 'Backpack', 'Rangefinder, Snapshot, Mirrorless, 35 mm'],
      Controller: [gear.controller, 58, 'Headphones', 'Player Two, Arcade, Speedrun, Co-op'],
      Keyboard: [gear.keyboard, 98, 'Controller', 'Clickety, Mechanical, Compact, Novelist'],
    },
  },
  Kitchen: {
    backdrop: '#f6ecdf',
    brands: ['Casa Tondo', 'Maison Brume', 'Plainfolk'],
    kinds: {
      'Dutch Oven': [home.casserole, 105, 'Skillet', 'Sunday Stew, Enameled, Sourdough, Five-Quart, Heirloom'],
      Skillet: [home.skillet, 46, 'Dutch Oven', 'Sunny Side, Ceramic, Brunch, Ten-Inch, Weeknight'],
      Toaster: [home.toaster, 64, 'Mug', 'Two-Slice, Diner, Good Morning, Wide-Slot'],
    },
  },
  'Coffee & tea': {
    backdrop: '#f1e8e0',
    brands: ['Kumoto', 'Casa Tondo', 'Alder & Wren'],
    kinds: {
      Mug: [home.mug, 16, 'Teapot', 'Stoneware, Slow Morning, Dipped, Big Hug, Second Cup, Potter’s'],
      Teapot: [home.teapot, 42, 'Mug', 'Daisy, Four O’Clock, Loose-Leaf, Porcelain, Rainy Day'],
      'Moka Pot': [home.mokaPot, 34, 'Mug', 'Piccola, Six-Cup, Stovetop, Doppio, Buongiorno'],
    },
  },
  Home: {
    backdrop: '#f0ebe4',
    brands: ['Plainfolk', 'Casa Tondo', 'Alder & Wren'],
    kinds: {
      Lamp: [home.lamp, 74, 'Candle', 'Bedside, Pleated, One More Chapter, Oak Table, Dusk'],
      Armchair: [home.armchair, 420, 'Lamp', 'Reading, Velvet, Catnap, Mid-Century, Snug'],
      Candle: [home.candle, 22, 'Mug', 'Woodsmoke, Orange & Clove, Fresh Linen, Old Books, Beeswax'],
    },
  },
  Plants: {
    backdrop: '#e8f0e6',
    brands: ['Pipwhistle', 'Plainfolk'],
    colours: ['coral', 'mustard', 'blue', 'navy', 'pink', 'sand', 'charcoal', 'lilac'],
    kinds: {
      Plant: [home.houseplant, 32, 'Watering Can', 'Rubber, Cast Iron, Prayer, Peace Lily, Zebra'],
      Cactus: [home.cactus, 17, 'Plant', 'Desert Bloom, Windowsill, Little Saguaro, Desk'],
      'Watering Can': [home.wateringCan, 27, 'Cactus', 'Gentle Rain, Greenhouse, Balcony, Brass Rose'],
    },
  },
  Toys: {
    backdrop: '#f8f0d9',
    brands: ['Pipwhistle', 'Ohmlet'],
    colours: ['red', 'coral', 'green', 'teal', 'blue', 'lilac', 'pink'],
    kinds: {
      Bear: [home.teddy, 28, 'Train', 'Bedtime, Bow Tie, Marmalade, Honeypot, Pocket'],
      Robot: [home.robot, 39, 'Train', 'Wind-Up, Beep Boop, Tin, Dancing, First Coding'],
      Train: [home.train, 33, 'Bear', 'Wooden, Pull-Along, Little Steam, Nursery Express'],
    },
  },
} satisfies Record<string, Department>;
export type Category = keyof typeof DEPARTMENTS;
export const CATEGORIES = Object.keys(DEPARTMENTS) as Category[];
