import { useId, type ReactNode } from 'react';
import './panel.css';

interface PanelProps {
  title: string;
  hint?: ReactNode;
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, hint, tools, className = '', children }: PanelProps) {
  const titleId = useId();
  return (
    <section className={`panel ${className}`} aria-labelledby={titleId}>
      <header>
        <div>
          <h2 id={titleId}>{title}</h2>
          {hint && <p className="muted">{hint}</p>}
        </div>
        {tools && <div className="row">{tools}</div>}
      </header>
      {children}
    </section>
  );
}
