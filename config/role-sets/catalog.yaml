# Roles as plain bundles of permissions, to which a tenant can add its own custom roles.
default_role: user

permissions:
  - { key: manage_billing, category: Tenant, description: Change the plan and billing }
  - { key: manage_provider_connections, category: Providers, description: Connect and disconnect model providers }
  - { key: edit_provider_trust, category: Providers, description: Say how far a provider is trusted }
  - { key: edit_enforcement_matrix, category: Policy, description: Choose the action for each class of data }
  - { key: edit_policy_mode, category: Policy, description: Choose between monitoring and enforcing }
  - { key: edit_classification_rules, category: Policy, description: Change how data is classified }
  - { key: edit_redaction_rules, category: Policy, description: Change how data is redacted }
  - { key: view_policy_audit, category: Policy, description: See how the policy has changed }
  - { key: view_exception_requests, category: Exceptions, description: See the requests that wait }
  - { key: approve_exceptions, category: Exceptions, description: Let a request through }
  - { key: deny_exceptions, category: Exceptions, description: Turn a request down }
  - { key: request_exceptions, category: Exceptions, description: Ask for an exception }
  - { key: review_incidents, category: Incidents, description: Work on incidents }
  - { key: view_dashboard, category: General, description: See dashboards and reports }
  - { key: use_gateway, category: General, description: Use the gateway }

roles:
  - id: tenant_owner
    name: Tenant owner
    description: Can do everything, and alone manages people.
  - id: security_admin
    name: Security admin
    description: Runs providers, policy, exceptions and incidents, and reads the whole log.
    permissions:
      - manage_provider_connections
      - edit_provider_trust
      - edit_enforcement_matrix
      - edit_policy_mode
      - edit_classification_rules
      - edit_redaction_rules
      - view_policy_audit
      - view_dashboard
      - view_exception_requests
      - approve_exceptions
      - deny_exceptions
      - request_exceptions
      - review_incidents
      - audit:read
      - audit:read_own
      - audit:read_sensitive
      - audit:export
  - id: policy_manager
    name: Policy manager
    description: Writes the policy.
    permissions:
      - edit_enforcement_matrix
      - edit_policy_mode
      - edit_classification_rules
      - edit_redaction_rules
      - view_policy_audit
      - view_dashboard
  - id: approver
    name: Approver
    description: Decides requests for exceptions.
    permissions: [view_exception_requests, approve_exceptions, deny_exceptions, view_dashboard]
  - id: auditor
    name: Auditor
    description: Reads and exports the log, and changes nothing.
    permissions: [audit:read, audit:export, view_policy_audit, view_dashboard]
  - id: user
    name: User
    description: Uses the gateway, and sees their own part of the log.
    permissions: [use_gateway, request_exceptions, audit:read_own]
