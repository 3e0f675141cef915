import type { StrategyName } from '../../schema/api/recommendations.js';
import { useOption } from '../app/url-state.js';
import { t, type Phrase } from '../i18n/translate.js';
import { Segmented } from '../ui/choices.js';
import { Panel } from '../ui/panel.js';
import { ProductList } from './product-list.js';

type Choice = [strategy: StrategyName, label: Phrase, hint: Phrase];

interface Column {
  parameter: string;
  title: Phrase;
  choices: [Choice, ...Choice[]];
}

const COLUMNS: Column[] = [
  {
    parameter: 'hot',
    title: 'Hot list',
    choices: [
      ['hot', 'Everyone', 'The most events right now'],
      ['hot-for-you', 'Your taste', 'Hot products that fit your profile'],
    ],
  },
  {
    parameter: 'filtering',
    title: 'Collaborative filtering',
    choices: [
      ['hot-history', 'Products', 'Chosen along with hot products'],
      ['users-history', 'Shoppers', 'From shoppers with your history'],
      ['users-interest', 'Interest', 'From shoppers with your interests'],
    ],
  },
  {
    parameter: 'profile',
    title: 'Product profile',
    choices: [
      ['hot-profile', 'Products', 'Same audience as hot products'],
      ['users-profile', 'Shoppers', 'From shoppers with your profile'],
    ],
  },
];

function StrategyColumn({ parameter, title, choices }: Column) {
  const strategies = choices.map(([strategy]) => strategy);
  const [strategy, choose] = useOption(parameter, strategies, choices[0][0]);
  const [, , hint] = choices[strategies.indexOf(strategy)]!;
  return (
    <Panel title={t(title)} hint={t(hint)}>
      <Segmented
        label={t('Strategy')}
        options={choices.map(([name, label]) => [name, t(label)] as const)}
        value={strategy}
        onChange={choose}
      />
      <ProductList layout="rail" strategy={strategy} />
    </Panel>
  );
}

export const StrategyColumns = () => (
  <div className="strategy-columns">
    {COLUMNS.map((column) => (
      <StrategyColumn key={column.parameter} {...column} />
    ))}
  </div>
);
