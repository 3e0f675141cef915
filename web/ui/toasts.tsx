import { Check, TriangleAlert } from 'lucide-react';
import { useEffect, useState } from 'react';
import './toasts.css';

interface Toast {
  text: string;
  failed: boolean;
}

const SHOWN_MS = 5000;
let show: (toast: Toast) => void = () => {};

export const announce = (text: string): void => show({ text, failed: false });
export const announceFailure = (error: Error): void => show({ text: error.message, failed: true });

export function Toasts() {
  const [toast, setToast] = useState<Toast>();
  useEffect(() => {
    show = setToast;
    const timer = setTimeout(setToast, SHOWN_MS, undefined);
    return () => clearTimeout(timer);
  }, [toast]);
  return (
    <div className="toasts" role="status">
      {toast && (
        <p key={toast.text}>
          {toast.failed ? <TriangleAlert /> : <Check />}
          {toast.text}
        </p>
      )}
    </div>
  );
}
