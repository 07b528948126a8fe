// What the parts of a page know while it is drawn.
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { AppError } from '../../platform/errors.js';
import type { Fields } from './fields.js';
import type { Screen, Visit } from './screen.js';

/** A form that was sent and is being shown again. */
export interface Submission {
  readonly action: string;
  readonly form: Fields;
  readonly error?: AppError;
}

export interface RenderState {
  readonly screen: Screen;
  readonly visit: Visit;
  readonly submission?: Submission | undefined;
}

export const RenderContext = createContext<RenderState | null>(null);

export function useRenderState(): RenderState {
  const scene = useContext(RenderContext);
  if (!scene) throw new Error('A part of the console was drawn outside its frame.');
  return scene;
}
