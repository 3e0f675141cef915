import { useChange } from '../../api/queries.js';
import { announceFailure } from '../../ui/toasts.js';

interface ConfirmedButtonProps {
  label: string;
  question: string;
  change: () => Promise<unknown>;
}

/** For a change that cannot be undone. */
export function ConfirmedButton({ label, question, change }: ConfirmedButtonProps) {
  const { mutate, isPending } = useChange(change);
  return (
    <button
      type="button"
      className="button quiet danger"
      disabled={isPending}
      onClick={() => confirm(question) && mutate(undefined, { onError: announceFailure })}
    >
      {label}
    </button>
  );
}
