# Separate duties: no role inherits from another. Nobody has a role until they are given one.

permissions:
  - { key: activity:read, category: Activity, description: See activity with its decisions and traces }
  - { key: activity:read_sensitive, category: Activity, description: See secret headers in traces }
  - { key: agents:read, category: Activity, description: See agents }
  - { key: policies:read, category: Configuration, description: See policies }
  - { key: policies:write, category: Configuration, description: Change policies }
  - { key: tools:read, category: Configuration, description: See tools }
  - { key: tools:write, category: Configuration, description: Change tools }
  - { key: inbound_routes:read, category: Configuration, description: See inbound routes }
  - { key: inbound_routes:write, category: Configuration, description: Change and revoke inbound routes }
  - { key: alerts:manage, category: Configuration, description: Set up alerts }
  - { key: integrations:manage, category: Configuration, description: Set up integrations }
  - { key: approvals:read, category: Response, description: See approvals and their history }
  - { key: approvals:decide, category: Response, description: Approve and deny }
  - { key: incidents:read, category: Response, description: See incidents and their history }
  - { key: incidents:write, category: Response, description: Annotate incidents and move them on }
  - { key: api_keys:read, category: Secrets, description: See API keys }
  - { key: api_keys:write, category: Secrets, description: Create and revoke API keys }
  - { key: tool_credentials:read, category: Secrets, description: See the credentials of tools }
  - { key: tool_credentials:rotate, category: Secrets, description: Rotate the credentials of tools }
  - { key: evidence:export, category: Account, description: Export compliance evidence }
  - { key: retention:manage, category: Account, description: Change how long logs are kept }
  - { key: billing:manage, category: Account, description: Change the plan and billing }

roles:
  - id: admin
    name: Admin
    description: Can do everything, and alone manages people.
  - id: developer
    name: Developer
    description: Builds policies and tools, with API keys of their own.
    permissions:
      - activity:read
      - agents:read
      - policies:read
      - policies:write
      - tools:read
      - tools:write
      - inbound_routes:read
    own_permissions: [api_keys:read, api_keys:write]
  - id: reviewer
    name: Reviewer
    description: Decides approvals and works incidents.
    permissions:
      - activity:read
      - agents:read
      - policies:read
      - inbound_routes:read
      - approvals:read
      - approvals:decide
      - incidents:read
      - incidents:write
  - id: auditor
    name: Auditor
    description: Reads and exports with sensitive detail redacted, and changes nothing.
    permissions:
      - activity:read
      - agents:read
      - policies:read
      - tools:read
      - inbound_routes:read
      - approvals:read
      - incidents:read
      - evidence:export
      - audit:read
      - audit:export
