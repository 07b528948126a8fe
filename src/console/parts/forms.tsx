// Forms that post to an action of their screen. One that the viewer may not send is not drawn.
import { createContext, type ComponentChildren, type VNode } from 'preact';
import { Form } from '../../ui/forms.js';
import { useRenderState, type RenderState, type Submission } from '../frame/context.js';
import { needsOf } from '../frame/screen.js';

/** Inside the form that was just sent, this holds what was typed. */
export const SubmissionContext = createContext<Submission | undefined>(undefined);

function mayDo({ screen, visit }: RenderState, name: string): boolean {
  const action = screen.actions?.[name];
  if (!action) throw new Error(`${screen.path} has no action ${name}.`);
  return visit.can(needsOf(action.needs, visit));
}

interface ActionFormProps {
  readonly action: string;
  /** Hidden fields, such as the id of a row. */
  readonly carry?: Readonly<Record<string, string>> | undefined;
  /** The label of the main button. */
  readonly submit?: string;
  readonly newTab?: boolean;
  readonly children?: ComponentChildren;
}

export function ActionForm({ action, carry = {}, submit, newTab, children }: ActionFormProps): VNode | null {
  const scene = useRenderState();
  const { visit, submission } = scene;
  if (!mayDo(scene, action)) return null;
  const wasSent =
    submission?.action === action &&
    Object.entries(carry).every(([name, value]) => submission.form.text(name) === value);
  return (
    <Form
      action={visit.base + visit.path + visit.query.with({ do: action })}
      csrf={visit.csrf}
      carry={carry}
      target={newTab ? '_blank' : undefined}
    >
      <SubmissionContext.Provider value={wasSent ? submission : undefined}>{children}</SubmissionContext.Provider>
      {submit && <button class="button primary">{submit}</button>}
    </Form>
  );
}

interface ActionButtonProps extends Omit<ActionFormProps, 'submit'> {
  /** Any of `primary`, `danger` and `small`. */
  readonly look?: string;
}

export function ActionButton({ look = 'small', children, ...form }: ActionButtonProps): VNode {
  return (
    <ActionForm {...form}>
      <button class={`button ${look}`}>{children}</button>
    </ActionForm>
  );
}

/** A form folded away at the foot of a panel. It opens by itself when it has been refused. */
export function FoldedForm({
  label,
  open = false,
  ...form
}: ActionFormProps & { readonly label: string; readonly open?: boolean }): VNode | null {
  const scene = useRenderState();
  if (!mayDo(scene, form.action)) return null;
  return (
    <details class="fold" open={open || scene.submission?.action === form.action}>
      <summary>{label}</summary>
      <ActionForm {...form} />
    </details>
  );
}

/** Narrows a list through the page's query. */
export function Filters({
  keep = [],
  children,
}: {
  readonly keep?: readonly string[];
  readonly children: ComponentChildren;
}): VNode {
  const { base, path, query } = useRenderState().visit;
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
