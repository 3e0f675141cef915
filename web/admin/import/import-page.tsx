import { useMutation } from '@tanstack/react-query';
import type { Upload } from '../../../schema/api/imports.js';
import { request, route, send, withQuery } from '../../api/http.js';
import { useApi } from '../../api/queries.js';
import { changeQuery, useParameter } from '../../app/url-state.js';
import { t } from '../../i18n/translate.js';
import { Loaded, Refusal } from '../../ui/loaded.js';
import { Page } from '../frame/page.js';
import { DropZone } from './drop-zone.js';
import { ImportHistory } from './import-history.js';
import { ImportSetup } from './import-setup.js';
import { ImportDone, ImportRunning } from './import-states.js';
import './import.css';

async function uploadFile(file: File): Promise<void> {
  const init = { method: 'POST', body: file, headers: { 'content-type': 'application/octet-stream' } };
  const response = await request(withQuery('/v1/imports', { name: file.name.slice(-200) }), init);
  const { id }: Upload = await response.json();
  changeQuery({ id });
}

/** The upload's id is in the address, so an import that is running can be left and come back to. */
export function ImportPage() {
  const id = useParameter('id');
  const upload = useMutation({ mutationFn: uploadFile });
  const startOver = (uploadId: string) => {
    // An upload that cannot be removed now is removed by the service later.
    send('DELETE', route`/v1/imports/${uploadId}`).catch(() => {});
    changeQuery({ id: undefined }, { replace: true });
  };
  return (
    <Page
      title={t('Import')}
      hint={t('You see how the file is read before anything is written. Importing it twice counts each row once.')}
      tools={
        id && (
          <button type="button" className="button" onClick={() => startOver(id)}>
            {t('Choose another file')}
          </button>
        )
      }
    >
      <Refusal error={upload.error} />
      {id ? <UploadedFile id={id} /> : <DropZone isBusy={upload.isPending} onFile={upload.mutate} />}
      {!id && <ImportHistory />}
    </Page>
  );
}

function UploadedFile({ id }: { id: string }) {
  const everyMs = (upload?: Upload) => upload?.state === 'running' && 500;
  return (
    <Loaded from={useApi<Upload>(route`/v1/imports/${id}`, undefined, { everyMs })}>
      {(upload) => (
        <>
          {upload.state === 'running' && <ImportRunning upload={upload} />}
          {upload.state === 'done' && upload.report && <ImportDone name={upload.name} report={upload.report} />}
          <ImportSetup upload={upload} />
        </>
      )}
    </Loaded>
  );
}
