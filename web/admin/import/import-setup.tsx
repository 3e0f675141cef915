import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ImportKind, ImportPreview, ImportRequest, Upload } from '../../../schema/api/imports.js';
import { route, send } from '../../api/http.js';
import { useChange } from '../../api/queries.js';
import { t } from '../../i18n/translate.js';
import { optionsOf, Segmented } from '../../ui/choices.js';
import { Loaded, Refusal } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { useSettled } from '../../ui/use-settled.js';
import { FilePreview } from './file-preview.js';
import { KINDS } from './import-history.js';
import { OptionFields, toOptions, type OptionTexts } from './option-fields.js';

const SWITCHES = {
  events: { option: 'catalogue', label: 'Also add products that the catalogue lacks, by their name and price' },
  products: { option: 'replace', label: 'Mark products that the file lacks as unavailable' },
  users: undefined,
} as const;

const TYPING_PAUSE_MS = 600;

/** It stays mounted while the import runs, so that a failed one comes back with its options as they were. */
export function ImportSetup({ upload }: { upload: Upload }) {
  const [kind, setKind] = useState<ImportKind>('events');
  const [texts, setTexts] = useState<OptionTexts>({});
  const [switchedKind, setSwitchedKind] = useState<ImportKind>();
  const settled = useSettled(texts, TYPING_PAUSE_MS);
  const toggle = SWITCHES[kind];
  const isSwitched = switchedKind === kind;
  const body: ImportRequest = {
    kind,
    options: { ...toOptions(kind, settled), ...(toggle && isSwitched && { [toggle.option]: true }) },
  };

  const path = route`/v1/imports/${upload.id}`;
  const isOpen = upload.state === 'uploaded' || upload.state === 'failed';
  const preview = useQuery({
    queryKey: [path, 'preview', body],
    queryFn: () => send<ImportPreview>('POST', `${path}/preview`, body),
    placeholderData: keepPreviousData,
    staleTime: 'static',
    enabled: isOpen,
  });
  const run = useChange(() => send('POST', `${path}/run`, body));
  if (!isOpen) return null;

  const fault = preview.data?.fault ?? upload.fault;
  const isPreviewed = settled === texts && !preview.isPlaceholderData && preview.data?.report !== undefined;
  return (
    <>
      <Panel
        title={upload.name}
        className="import-options"
        tools={<Segmented label={t('The file holds')} options={optionsOf(KINDS)} value={kind} onChange={setKind} />}
      >
        <Refusal error={run.error ?? (fault ? new Error(fault.message) : null)} />
        {fault?.headers && <p className="muted">{t('Its columns: {names}', { names: fault.headers.join(' · ') })}</p>}
        <OptionFields kind={kind} texts={texts} wanted={fault?.option} onChange={setTexts} />
        {toggle && (
          <label>
            <input
              type="checkbox"
              checked={isSwitched}
              onChange={() => setSwitchedKind(isSwitched ? undefined : kind)}
            />{' '}
            {t(toggle.label)}
          </label>
        )}
        <div className="row">
          <button
            type="button"
            className="button primary"
            disabled={!isPreviewed || run.isPending}
            onClick={() => run.mutate()}
          >
            {t('Import this file')}
          </button>
        </div>
      </Panel>
      <Loaded from={preview}>{({ report }) => report && <FilePreview report={report} />}</Loaded>
    </>
  );
}
