import { parseInput } from '../../platform/validation.js';
import { rotationSchema, type Rotation } from '../../tenants/apps/app-schema.js';
import type { Fields } from '../frame/fields.js';
import type { Confirmation } from '../frame/screen.js';
import { Select } from './inputs.js';

/** The confirmation for replacing a key or a secret. It also asks how long the old one should keep working. */
export function askToRotate(what: string): Confirmation {
  return {
    title: `Replace the ${what}?`,
    body: (
      <Select
        name="overlap_seconds"
        label={`The old ${what} stops working`}
        value="86400"
        options={[
          ['0', 'At once'],
          ['3600', 'In 1 hour'],
          ['86400', 'In 1 day'],
          ['604800', 'In 7 days'],
        ]}
      />
    ),
    button: `Replace ${what}`,
  };
}

export function readRotation(form: Fields): Rotation {
  return parseInput(rotationSchema, { overlap_seconds: form.number('overlap_seconds') });
}
