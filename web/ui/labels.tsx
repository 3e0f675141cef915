import type { Product, User } from '../../schema/catalogue.js';
import { productName, userName } from './names.js';
import { Avatar, Picture } from './picture.js';
import './labels.css';

export function ProductLabel({ id, product, note }: { id: string; product?: Product | null; note?: string }) {
  const name = productName(id, product);
  return (
    <span className="label">
      <Picture id={id} product={product} />
      <span>
        <span className="clipped" title={name}>
          {name}
        </span>
        {note && <small className="clipped muted">{note}</small>}
      </span>
    </span>
  );
}

export function UserLabel({ id, user, note }: { id: string; user?: User | null; note?: string }) {
  return (
    <span className="label">
      <Avatar id={id} user={user} />
      <span>
        <span className="clipped" title={id}>
          {userName(id, user)}
        </span>
        {note && <small className="clipped muted">{note}</small>}
      </span>
    </span>
  );
}
