import type { ReactNode } from 'react';
import { useStats } from '../../api/stream-time.js';
import { useTitle } from '../../app/use-title.js';
import { AsOf } from '../../ui/as-of.js';

interface PageProps {
  title: string;
  hint?: string;
  tools?: ReactNode;
  children: ReactNode;
}

export function Page({ title, hint, tools, children }: PageProps) {
  useTitle(title);
  return (
    <>
      <header className="page-header">
        <div>
          <div className="row">
            <h1>{title}</h1>
            <AsOf streamTime={useStats().data?.streamTime} />
          </div>
          {hint && <p className="muted">{hint}</p>}
        </div>
        {tools && <div className="row">{tools}</div>}
      </header>
      {children}
    </>
  );
}
