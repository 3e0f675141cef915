import { useEffect, useState } from 'react';

/** What is being typed, once the typing pauses. */
export function useSettled<Text>(text: Text, pauseMs = 200): Text {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), pauseMs);
    return () => clearTimeout(timer);
  }, [text, pauseMs]);
  return settled;
}
