import { useState, type ReactNode } from 'react';
import { needsSignIn, send } from '../api/http.js';
import { SESSION_PATH, useChange } from '../api/queries.js';
import { t } from '../i18n/translate.js';
import { Field, Form } from '../ui/form.js';
import { Refusal } from '../ui/loaded.js';
import { Brand, Preferences } from './masthead.js';
import { useTitle } from './use-title.js';
import './sign-in.css';

export const Doorstep = ({ children }: { children: ReactNode }) => (
  <main className="doorstep">
    <Brand href="/" />
    <div className="panel">{children}</div>
    <Preferences />
  </main>
);

export function SignIn() {
  const [key, setKey] = useState('');
  const signIn = useChange(() => send('POST', SESSION_PATH, { key }));
  useTitle(t('Sign in'));
  return (
    <Doorstep>
      <h1>{t('Sign in')}</h1>
      <p className="muted">{t('Enter the admin key that Freshet was started with (FRESHET_ADMIN_KEY).')}</p>
      <Form onSubmit={() => signIn.mutate()}>
        <Field
          label={t('Admin key')}
          type="password"
          autoComplete="current-password"
          autoFocus
          required
          value={key}
          onText={setKey}
        />
        <Refusal error={needsSignIn(signIn.error) ? new Error(t('That is not the admin key.')) : signIn.error} />
        <button className="button primary" disabled={signIn.isPending}>
          {t('Sign in')}
        </button>
      </Form>
    </Doorstep>
  );
}
