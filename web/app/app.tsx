import { lazy, Suspense, useLayoutEffect } from 'react';
import { Route, Switch } from 'wouter';
import { language } from '../i18n/translate.js';
import { ShopPage } from '../shop/shop-page.js';
import { Toasts } from '../ui/toasts.js';
import { CrashBoundary } from './crash-boundary.js';
import { Gate } from './gate.js';
import { useChoice } from './saved-choice.js';
import { theme } from './theme.js';

const BigScreen = lazy(async () => ({ default: (await import('../screen/big-screen.js')).BigScreen }));
const Admin = lazy(async () => ({ default: (await import('../admin/admin.js')).Admin }));

/** A change of language or theme renders from here down, so no component below may be memoised. */
export function App() {
  const lang = useChoice(language);
  const scheme = useChoice(theme);
  useLayoutEffect(() => {
    document.documentElement.lang = lang;
    document.documentElement.dataset.theme = scheme;
  }, [lang, scheme]);

  return (
    <CrashBoundary>
      <Gate>
        <Suspense>
          <Switch>
            <Route path="/admin">
              <BigScreen />
            </Route>
            <Route path="/admin/*">
              <Admin />
            </Route>
            <Route>
              <ShopPage />
            </Route>
          </Switch>
        </Suspense>
      </Gate>
      <Toasts />
    </CrashBoundary>
  );
}
