import type { VNode } from 'preact';

const MARKED = /(\*\*.+?\*\*|`.+?`)/;

/** Renders a guide's step, turning Markdown bold and code spans into elements. */
export function markUp(step: string): VNode {
  return (
    <>
      {step.split(MARKED).map((part) => {
        if (part.startsWith('**')) return <strong>{part.slice(2, -2)}</strong>;
        return part.startsWith('`') ? <code>{part.slice(1, -1)}</code> : part;
      })}
    </>
  );
}
