// Forms that post to one of the current page's actions (its form handlers). A form is not rendered if the user lacks
// the action's permission.
import { createContext, type ComponentChildren, type VNode } from 'preact';
import { Form } from '../../ui/forms.js';
import { useRenderState, type RenderState, type Submission } from '../frame/context.js';
import { needsOf } from '../frame/screen.js';

/**
 * Passes the entered values and the errors to the fields of a form that is being shown again. Undefined inside any
 * other form.
 */
export const SubmissionContext = createContext<Submission | undefined>(undefined);

function mayDo({ screen, context }: RenderState, name: string): boolean {
  const action = screen.actions?.[name];
  if (!action) throw new Error(`${screen.path} has no action ${name}.`);
  return context.can(needsOf(action.needs, context));
}

interface ActionFormProps {
  readonly action: string;
  /** Hidden fields, such as the id of a row. */
  readonly hiddenFields?: Readonly<Record<string, string>> | undefined;
  /** The label of the main button. */
  readonly submit?: string;
  readonly newTab?: boolean;
  readonly children?: ComponentChildren;
}

export function ActionForm({ action, hiddenFields = {}, submit, newTab, children }: ActionFormProps): VNode | null {
  const state = useRenderState();
  const { context, submission } = state;
  if (!mayDo(state, action)) return null;
  const wasSent =
    submission?.action === action &&
    Object.entries(hiddenFields).every(([name, value]) => submission.form.text(name) === value);
  return (
    <Form
      action={context.base + context.path + context.query.with({ do: action })}
      csrf={context.csrf}
      hiddenFields={hiddenFields}
      target={newTab ? '_blank' : undefined}
    >
      <SubmissionContext.Provider value={wasSent ? submission : undefined}>{children}</SubmissionContext.Provider>
      {submit && <button class="button primary">{submit}</button>}
    </Form>
  );
}

interface ActionButtonProps extends Omit<ActionFormProps, 'submit'> {
  /** Any of `primary`, `danger` and `small`. */
  readonly variant?: string;
}

export function ActionButton({ variant = 'small', children, ...form }: ActionButtonProps): VNode {
  return (
    <ActionForm {...form}>
      <button class={`button ${variant}`}>{children}</button>
    </ActionForm>
  );
}

/** A collapsed form at the foot of a panel. It starts open if it was just submitted and refused. */
export function CollapsibleForm({
  label,
  open = false,
  ...form
}: ActionFormProps & { readonly label: string; readonly open?: boolean }): VNode | null {
  const state = useRenderState();
  if (!mayDo(state, form.action)) return null;
  return (
    <details class="fold" open={open || state.submission?.action === form.action}>
      <summary>{label}</summary>
      <ActionForm {...form} />
    </details>
  );
}

/** A GET form that filters a list through the query string. `keep` names other query parameters to preserve. */
export function Filters({
  keep = [],
  children,
}: {
  readonly keep?: readonly string[];
  readonly children: ComponentChildren;
}): VNode {
  const { base, path, query } = useRenderState().context;
  return (
    <form class="filters" role="search" action={base + path}>
      {Object.entries(query.pick(...keep)).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <SubmissionContext.Provider value={{ action: '', form: query }}>{children}</SubmissionContext.Provider>
      <button class="button">Filter</button>
    </form>
  );
}
