import { CreditCard, Eye, Heart, Share2, ShoppingCart, ThumbsDown, type LucideIcon } from 'lucide-react';
import { useState, type KeyboardEvent } from 'react';
import { ACTIONS } from '../i18n/terms.js';
import { t } from '../i18n/translate.js';
import type { ShopperAction } from './use-act.js';

export const ACTION_ICONS: Record<ShopperAction, LucideIcon> = {
  view: Eye,
  share: Share2,
  favorite: Heart,
  cart: ShoppingCart,
  buy: CreditCard,
  dislike: ThumbsDown,
};

const ORDER = Object.keys(ACTION_ICONS) as ShopperAction[];

/** An ARIA toolbar: one stop for the Tab key, with the arrow keys moving inside it. */
export function ActionBar({ name, act }: { name: string; act: (action: ShopperAction) => void }) {
  const [current, setCurrent] = useState(0);

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    const step = { ArrowRight: 1, ArrowLeft: ORDER.length - 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    event.currentTarget.querySelectorAll('button')[(current + step) % ORDER.length]?.focus();
  }

  return (
    <div className="action-bar" role="toolbar" aria-label={name} onKeyDown={onKeyDown}>
      {ORDER.map((action, index) => {
        const Icon = ACTION_ICONS[action];
        return (
          <button
            key={action}
            type="button"
            className="icon-button"
            aria-label={t(ACTIONS[action])}
            title={t(ACTIONS[action])}
            tabIndex={index === current ? 0 : -1}
            onFocus={() => setCurrent(index)}
            onClick={() => act(action)}
          >
            <Icon />
          </button>
        );
      })}
    </div>
  );
}
