import { Link } from 'wouter';
import type { Product, User } from '../../../schema/catalogue.js';
import { withQuery } from '../../api/http.js';
import { useProduct, useUser } from '../../api/records.js';
import { t } from '../../i18n/translate.js';
import { ProductLabel, UserLabel } from '../../ui/labels.js';
import type { Column } from '../table/columns.js';

export const ProductLink = ({ id, product }: { id: string; product?: Product | null }) => (
  <Link href={withQuery('/admin/products', { id })}>
    <ProductLabel id={id} product={product} note={product?.name && id} />
  </Link>
);

export const UserLink = ({ id, user }: { id: string; user?: User | null }) => (
  <Link href={withQuery('/admin/users', { id })}>
    <UserLabel id={id} user={user} note={user?.name && id} />
  </Link>
);

/** For a row that holds only the id. */
export const ProductCell = ({ id }: { id: string }) => <ProductLink id={id} product={useProduct(id).data} />;
export const UserCell = ({ id }: { id: string }) => <UserLink id={id} user={useUser(id).data} />;

export const productColumns = <Row extends { productId: string; product?: Product | null }>(): Column<Row>[] => [
  {
    title: t('Product'),
    value: (row) => row.productId,
    cell: (row) => <ProductLink id={row.productId} product={row.product} />,
  },
  { title: t('Name'), value: (row) => row.product?.name, isDownloadOnly: true },
];

export const userColumns = <Row extends { userId: string; user?: User | null }>(): Column<Row>[] => [
  { title: t('User'), value: (row) => row.userId, cell: (row) => <UserLink id={row.userId} user={row.user} /> },
  { title: t('Name'), value: (row) => row.user?.name, isDownloadOnly: true },
];
