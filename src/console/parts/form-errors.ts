// Turns a use-case's error into messages for a form's fields. Validation errors arrive as one string, in the form
// "path: message; path: message".
import type { AppError } from '../../platform/errors.js';

const FIELD_ERROR = /^(\w+)[\w.]*: (.*)$/s;

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? '' : '.'}`;
}

function fieldErrorsOf({ message, field }: AppError): [field: string | undefined, message: string][] {
  if (field === undefined || !FIELD_ERROR.test(message)) return [[field?.split('.')[0], message]];
  return message.split(/; (?=[\w.]+: )/).map((part) => {
    const [, name, text = part] = FIELD_ERROR.exec(part) ?? [];
    return [name, text];
  });
}

export function errorFor(error: AppError | undefined, name: string): string | undefined {
  const message = error && fieldErrorsOf(error).find(([field]) => field === name)?.[1];
  return message && (/^(must|is) /.test(message) ? sentence(`this ${message}`) : sentence(message));
}

/** All the error's messages, for the top of the page, since the field at fault may be scrolled out of sight. */
export function summaryOf(error: AppError): string {
  const named = (field: string | undefined, message: string): string =>
    field && /^(must|is) /.test(message) ? `${field.replaceAll('_', ' ')} ${message}` : message;
  return fieldErrorsOf(error)
    .map(([field, message]) => sentence(named(field, message)))
    .join(' ');
}
