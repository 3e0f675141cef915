import type { ReactNode } from 'react';
import type { Session } from '../../schema/api/session.js';
import type { Site } from '../../schema/api/site.js';
import { SESSION_PATH, SITE_PATH, useApi } from '../api/queries.js';
import { Failure } from '../ui/loaded.js';
import { Doorstep, SignIn } from './sign-in.js';

export const useSession = () => useApi<Session>(SESSION_PATH);

/** Lets the pages through once the visitor is signed in, if a key is set, and the shop's settings are known. */
export function Gate({ children }: { children: ReactNode }) {
  const session = useSession();
  const isOut = session.data?.signedIn === false;
  const site = useApi<Site>(SITE_PATH, undefined, {
    enabled: !isOut && Boolean(session.data ?? session.errorUpdatedAt),
  });

  if (isOut) return <SignIn />;
  if (site.data) return children;
  return (
    site.error && (
      <Doorstep>
        <Failure error={site.error} retry={site.refetch} />
      </Doorstep>
    )
  );
}
