// The Preact context through which components read the current screen (console page), request and submitted form.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { AppError } from '../../platform/errors.js';
import type { Fields } from './fields.js';
import type { Screen, PageContext } from './screen.js';

/** A submitted form that is being shown again, because it was refused or the user chose "Go back". */
export interface Submission {
  readonly action: string;
  readonly form: Fields;
  readonly error?: AppError;
}

export interface RenderState {
  readonly screen: Screen;
  readonly context: PageContext;
  readonly submission?: Submission | undefined;
}

export const RenderContext = createContext<RenderState | null>(null);

export function useRenderState(): RenderState {
  const state = useContext(RenderContext);
  if (!state) throw new Error('A console component was rendered outside RenderContext.');
  return state;
}
