// Why a sign-in is refused. Each reason has a plain `message` for the employee and a `cure`, which tells their admin
// how to fix it.
import { AppError } from '../../platform/errors.js';

export interface RefusalReason {
  /** 403 by default. Always a 4xx. */
  readonly status?: number;
  readonly message: string;
  readonly cure: string;
}

/** Details of a refusal, which only admins see. They must include no token and no raw assertion. */
export interface Evidence {
  readonly expected?: string | undefined;
  readonly received?: string | undefined;
  readonly attributeNames?: readonly string[];
  readonly candidateUserIds?: readonly string[];
}

export class Refusal extends AppError {
  readonly cure: string;

  constructor(
    code: string,
    { status = 403, message, cure }: RefusalReason,
    readonly evidence: Evidence = {},
  ) {
    super(status, code, message);
    this.cure = cure;
  }
}

/** Returns a function that builds, but does not throw, the `Refusal` for one of these codes. */
export function refusalFactory<Code extends string>(
  reasons: Readonly<Record<Code, RefusalReason>>,
): (code: Code, evidence?: Evidence) => Refusal {
  return (code, evidence) => new Refusal(code, reasons[code], evidence);
}

/** The reasons for refusing a sign-in that do not depend on its protocol. */
export const ADMISSION_REFUSALS = {
  connection_disabled: { message: 'This way of signing in is turned off.', cure: 'Enable or confirm the connection.' },
  domain_not_allowed: {
    message: 'Your e-mail address cannot use this way of signing in.',
    cure: 'Add the domain to `allowed_domains`, and have the provider verify the address.',
  },
  user_deactivated: {
    message: 'Your account is deactivated.',
    cure: 'Reactivate the user where they were deactivated: here, in the directory, or both.',
  },
  not_provisioned: {
    message: 'You have no account here yet. Ask your administrator for one.',
    cure: 'Invite the person, push them from the directory, or turn on `just_in_time`.',
  },
  identity_conflict: {
    status: 409,
    message:
      'Your sign-in could belong to more than one account, or to one that is linked already. Ask your administrator.',
    cure: 'Link the sign-in to the right user, which replaces any earlier link at this connection.',
  },
  invite_invalid: {
    message: 'This invite has expired, was withdrawn, or is for another account.',
    cure: 'Send the invite again.',
  },
  groups_unknown: {
    message: 'Your provider did not say which groups you are in, so your role cannot be worked out.',
    cure: 'In Entra, send only the groups assigned to the app, or use app roles. Elsewhere, mend the userinfo endpoint. Or push groups by SCIM.',
  },
  address_unconfirmed: {
    message: 'Your provider did not confirm your e-mail address, so your account cannot be found. Try again shortly.',
    cure: 'Mend the userinfo endpoint, or have the provider put `email_verified` in the ID token.',
  },
  no_role: {
    message: 'You have not been given a role here.',
    cure: 'Add a rule that matches the person, give them a role, or set a default role.',
  },
  seat_limit: {
    message: 'Your organisation has no free seat.',
    cure: 'Deactivate someone, or ask the operator to raise `seat_limit`.',
  },
} as const satisfies Record<string, RefusalReason>;

export const admissionRefusal = refusalFactory(ADMISSION_REFUSALS);
