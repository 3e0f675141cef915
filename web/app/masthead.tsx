import { Languages, Moon, Sun } from 'lucide-react';
import { Link } from 'wouter';
import { language, t } from '../i18n/translate.js';
import logo from '../styles/logo.svg';
import { theme } from './theme.js';
import './masthead.css';

export const Brand = ({ href }: { href: string }) => (
  <Link href={href} className="brand">
    <img src={logo} alt="" />
    Freshet
  </Link>
);

export const SkipLink = () => (
  <a className="skip-link" href="#main">
    {t('Skip to the content')}
  </a>
);

export function Preferences() {
  const isDark = theme.get() === 'dark';
  const isEnglish = language.get() === 'en';
  const themeLabel = isDark ? t('Light theme') : t('Dark theme');
  return (
    <div className="preferences">
      <button
        type="button"
        className="icon-button"
        lang={isEnglish ? 'zh-CN' : 'en'}
        onClick={() => language.set(isEnglish ? 'zh-CN' : 'en')}
      >
        <Languages />
        {isEnglish ? '中文' : 'English'}
      </button>
      <button
        type="button"
        className="icon-button"
        aria-label={themeLabel}
        title={themeLabel}
        onClick={() => theme.set(isDark ? 'light' : 'dark')}
      >
        {isDark ? <Sun /> : <Moon />}
      </button>
    </div>
  );
}
