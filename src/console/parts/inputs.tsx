// Form controls. Each shows its `value`, or what the user typed if the submitted form is being shown again.
import type { VNode } from 'preact';
import { useContext, useId } from 'preact/hooks';
import { Labelled } from '../../ui/forms.js';
import { SubmissionContext } from './forms.js';
import { errorFor } from './form-errors.js';

export type Option = readonly [value: string, label: string, hint?: string];

interface ControlProps {
  readonly name: string;
  readonly label: string;
  readonly hint?: string | undefined;
  readonly value?: string | number | null | undefined;
  readonly required?: boolean;
  readonly disabled?: boolean;
}

function useControl(
  { name, disabled }: Pick<ControlProps, 'name' | 'disabled'>,
  given: readonly string[],
): { id: string; values: readonly string[]; error?: string } {
  const sent = useContext(SubmissionContext);
  // A browser does not send a disabled control.
  const submission = disabled ? undefined : sent;
  return { id: useId(), values: submission?.form.all(name) ?? given, error: errorFor(submission?.error, name) };
}

interface InputProps extends ControlProps {
  readonly type?: 'search' | 'number' | 'date' | 'password';
  readonly placeholder?: string;
  readonly suggestions?: readonly string[];
}

export function Input({ label, hint, value, suggestions, type, ...input }: InputProps): VNode {
  const { id, values, error } = useControl(input, [String(value ?? '')]);
  const attributes: object = {
    type,
    list: suggestions && `${id}-list`,
    // A secret is never written back into a page.
    ...(type === 'password' ? { autocomplete: 'new-password' } : { autocomplete: 'off', value: values[0] }),
  };
  return (
    <Labelled id={id} label={label} hint={hint} error={error}>
      {(controlProps) => (
        <>
          <input {...controlProps} {...input} {...attributes} />
          {suggestions && (
            <datalist id={`${id}-list`}>
              {suggestions.map((each) => (
                <option value={each} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Labelled>
  );
}

/** If `upload` lists file types, console.js shows a file picker that fills the text area from such a file. */
export function TextArea({ label, hint, value, upload, ...input }: ControlProps & { readonly upload?: string }): VNode {
  const { id, values, error } = useControl(input, [String(value ?? '')]);
  return (
    <Labelled id={id} label={label} hint={hint} error={error}>
      {(controlProps) => (
        <>
          {upload && (
            <input type="file" accept={upload} data-fills={id} aria-label={`${label}: choose a file`} hidden />
          )}
          <textarea {...controlProps} {...input} rows={4} spellcheck={false}>
            {values[0]}
          </textarea>
        </>
      )}
    </Labelled>
  );
}

export function Select({
  label,
  hint,
  value,
  options,
  ...input
}: ControlProps & { readonly options: readonly Option[] }): VNode {
  const { id, values, error } = useControl(input, [String(value ?? '')]);
  return (
    <Labelled id={id} label={label} hint={hint} error={error}>
      {(controlProps) => (
        <select {...controlProps} {...input}>
          {options.map(([each, text]) => (
            <option value={each} selected={each === values[0]}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

interface ChoicesProps extends Omit<ControlProps, 'value' | 'required'> {
  readonly options: readonly Option[];
  readonly chosen?: readonly string[] | null | undefined;
  readonly single?: boolean;
}

/** A group of checkboxes, or of radio buttons if `single` is set. */
export function Choices({ name, label, hint, options, chosen, single, disabled }: ChoicesProps): VNode | null {
  const { values, error } = useControl({ name, disabled }, chosen ?? []);
  if (options.length === 0) return null;
  const kind: object = { type: single ? 'radio' : 'checkbox' };
  return (
    <fieldset disabled={disabled}>
      <legend>{label}</legend>
      <div class="choices">
        {options.map(([value, text, note]) => (
          <label class="choice">
            <input {...kind} name={name} value={value} checked={values.includes(value)} />
            <span>
              {text}
              {note && <span class="hint">{note}</span>}
            </span>
          </label>
        ))}
      </div>
      {error && <p class="error">{error}</p>}
      {hint && <p class="hint">{hint}</p>}
    </fieldset>
  );
}

export function Checkbox({
  name,
  label,
  hint,
  checked,
  disabled,
}: ControlProps & { readonly checked?: boolean }): VNode {
  const { values, error } = useControl({ name, disabled }, checked ? ['on'] : []);
  return (
    <div class="field">
      <label class="choice">
        <input type="checkbox" name={name} checked={values.length > 0} disabled={disabled} />
        <span>
          {label}
          {hint && <span class="hint">{hint}</span>}
        </span>
      </label>
      {error && <p class="error">{error}</p>}
    </div>
  );
}

const LIFETIMES: readonly Option[] = [
  ['1', 'In 1 hour'],
  ['8', 'In 8 hours'],
  ['24', 'In 1 day'],
  ['168', 'In 7 days'],
  ['720', 'In 30 days'],
  ['2160', 'In 90 days'],
  ['8760', 'In 1 year'],
];

/**
 * Chooses an expiry as a duration, not a date, to avoid time zones. `Fields.expiry` reads the choice. The options in
 * `first` go at the top, and the first of them is selected.
 */
export function Expiry({ first = [] }: { readonly first?: readonly Option[] }): VNode {
  return (
    <Select name="expires_at" label="Expires" value={first[0]?.[0]} options={[...first, ['', 'Never'], ...LIFETIMES]} />
  );
}
