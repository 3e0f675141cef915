import type { InputHTMLAttributes, ReactNode } from 'react';
import { Select, type ChoiceProps } from './choices.js';

export const Form = ({ onSubmit, children }: { onSubmit: () => void; children: ReactNode }) => (
  <form
    className="stack"
    onSubmit={(event) => {
      event.preventDefault();
      onSubmit();
    }}
  >
    {children}
  </form>
);

const Labelled = ({ label, children }: { label: string; children: ReactNode }) => (
  <label className="field">
    <span>{label}</span>
    {children}
  </label>
);

interface FieldProps extends InputHTMLAttributes<HTMLInputElement> {
  label: string;
  onText: (text: string) => void;
}

export const Field = ({ label, onText, ...input }: FieldProps) => (
  <Labelled label={label}>
    <input className="input" onChange={(event) => onText(event.target.value)} {...input} />
  </Labelled>
);

export const SelectField = <Option extends string>(props: ChoiceProps<Option>) => (
  <Labelled label={props.label}>
    <Select {...props} />
  </Labelled>
);
