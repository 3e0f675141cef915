import { Component, type ReactNode } from 'react';
import { Failure } from '../ui/loaded.js';

/** The usual cause is an upgrade that removed a script which this page had not loaded yet. Reloading mends that. */
export class CrashBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
