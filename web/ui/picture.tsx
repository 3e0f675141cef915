import { UserRound } from 'lucide-react';
import { useState, type CSSProperties } from 'react';
import type { Product, User } from '../../schema/catalogue.js';
import { initialsOf } from './names.js';
import { pictureUrl } from './safe-url.js';
import './picture.css';

/** An id always gets the same hue and pattern, so that it can be recognised from list to list. */
function lookOf(id: string): { style: CSSProperties; 'data-pattern': number } {
  let hash = 0;
  for (const character of id) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x9e3779b1) >>> 0;
  return { style: { '--hue': (hash >>> 8) % 360 } as CSSProperties, 'data-pattern': hash >>> 30 };
}

/** The product's picture, or a monogram when it has none or that fails to load. Its name always stands beside it. */
export function Picture({ id, product }: { id: string; product?: Product | null }) {
  const url = pictureUrl(product?.imageUrl);
  const [failedUrl, setFailedUrl] = useState<string>();
  if (url && url !== failedUrl) {
    return <img className="picture" src={url} alt="" loading="lazy" onError={() => setFailedUrl(url)} />;
  }
  return (
    <span className="picture monogram" aria-hidden data-initials={initialsOf(product?.name || id)} {...lookOf(id)} />
  );
}

export function Avatar({ id, user }: { id: string; user?: User | null }) {
  return (
    <span className="avatar" aria-hidden style={lookOf(id).style}>
      {user?.name ? initialsOf(user.name) : <UserRound />}
    </span>
  );
}
