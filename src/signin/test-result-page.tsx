// The page that an admin sees after a test sign-in. It shows the sign-in's trace (its diagnostic record): the values
// that the provider sent and the roles they would give or, for a refusal, the reason and the fix (`cure`).
import type { Response } from 'express';
import type { SignInTraceRow } from '../store/tables/sso.js';
import { Notice } from '../ui/forms.js';
import { CardPage, sendPage } from '../ui/page.js';

export function sendTestResult(
  response: Response,
  { id, reason, message, cure, detail }: SignInTraceRow,
  status: number,
): void {
  const { groups } = detail;
  const rows = Object.entries({
    Expected: detail.expected,
    Received: detail.received,
    Name: detail.name,
    'E-mail': detail.email,
    Subject: detail.subject,
    Groups: groups === null || groups === 'unknown' ? groups : groups.join(', ') || 'None',
    Roles: detail.roles
      .map(({ role, scope, because }) => `${role}${scope === null ? '' : ` in ${scope}`}: ${because}`)
      .join('; '),
    Attributes: detail.attribute_names.join(', '),
  }).filter(([, value]) => value);
  sendPage(
    response,
    <CardPage title={reason === null ? 'The test sign-in worked' : 'The test sign-in was refused'}>
      {reason === null ? (
        <Notice tone="success">No user and no session were created. You can close this tab.</Notice>
      ) : (
        <Notice tone="danger">
          {message} (<code id="reason">{reason}</code>) {cure}
        </Notice>
      )}
      {detail.hints.map((hint) => (
        <Notice tone="warning">{hint}</Notice>
      ))}
      <dl class="facts">
        {rows.map(([label, value]) => (
          <>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </>
        ))}
      </dl>
      <p class="hint">
        Reference: <code id="reference">{id}</code>
      </p>
    </CardPage>,
    status,
  );
}
