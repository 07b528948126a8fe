// The form, field and notice components that the console and the sign-in pages share.
import type { ComponentChildren, InputHTMLAttributes, VNode } from 'preact';

interface FormProps {
  readonly action: string;
  readonly csrf: string;
  /** Hidden fields. An undefined one is left out. */
  readonly hiddenFields?: Readonly<Record<string, string | undefined>>;
  readonly id?: string;
  readonly target?: '_blank';
  readonly children: ComponentChildren;
}

export function Form({ action, csrf, hiddenFields, id, target, children }: FormProps): VNode {
  const hidden: [string, string | undefined][] = Object.entries({ ...hiddenFields, csrf });
  return (
    <form method="post" action={action} id={id} target={target}>
      {hidden.map(([name, value]) => value !== undefined && <input type="hidden" name={name} value={value} />)}
      {children}
    </form>
  );
}

type FieldProps = InputHTMLAttributes & {
  readonly id?: string;
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  readonly error?: string | undefined;
};

interface LabelledProps {
  readonly id: string;
  readonly label: string;
  readonly hint?: string | undefined;
  readonly error?: string | undefined;
  /** Renders the control, given the attributes that associate it with its label, hint and error. */
  readonly children: (controlProps: { id: string; 'aria-invalid'?: true; 'aria-describedby'?: string }) => VNode;
}

export function Labelled({ id, label, hint, error, children }: LabelledProps): VNode {
  const notes = [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(' ');
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-invalid': error ? true : undefined, 'aria-describedby': notes || undefined })}
      {error && (
        <p class="error" id={`${id}-error`}>
          {error}
        </p>
      )}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

export function Field({ label, hint, error, id, ...input }: FieldProps): VNode {
  return (
    <Labelled id={id ?? input.name} label={label} hint={hint} error={error}>
      {(controlProps) => <input {...controlProps} {...input} />}
    </Labelled>
  );
}

export function Notice({
  tone,
  children,
}: {
  readonly tone: 'info' | 'success' | 'warning' | 'danger';
  readonly children: ComponentChildren;
}): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}
