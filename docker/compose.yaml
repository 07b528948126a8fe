# Two gateways behind a proxy, on MySQL and Redis. docs/deploy.md gives the steps.
name: rolegate

x-gateway: &gateway
  build: { context: .., dockerfile: docker/Dockerfile }
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 30s
  # Every variable in .env reaches the gateways, for ${NAME} in rolegate.yaml.
  env_file: .env
  environment:
    ROLEGATE_CONFIG: /etc/rolegate/rolegate.yaml
    ROLEGATE_PUBLIC_URL: ${PUBLIC_URL:-http://localhost}
    ROLEGATE_SECRET: ${ROLEGATE_SECRET:?set it in docker/.env}
    # Without TLS, MySQL's sign-in needs the server's key. Only the gateways and the stores are on that network.
    ROLEGATE_DATABASE_URL: mysql://rolegate:${MYSQL_PASSWORD:?set it in docker/.env}@mysql:3306/rolegate?allowPublicKeyRetrieval=true
    ROLEGATE_REDIS_URL: redis://redis:6379
    ROLEGATE_TRUSTED_PROXIES: 172.28.71.0/24
  volumes:
    - ./rolegate.yaml:/etc/rolegate/rolegate.yaml:ro
  networks: [front, stores]
  depends_on:
    mysql: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  gateway-1: *gateway
  gateway-2: *gateway

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ['80:80', '443:443']
    environment:
      PUBLIC_URL: ${PUBLIC_URL:-http://localhost}
      GATEWAYS: gateway-1:8080 gateway-2:8080
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    networks: [front]
    depends_on:
      gateway-1: { condition: service_healthy }
      gateway-2: { condition: service_healthy }

  mysql:
    image: mysql:9.7
    restart: unless-stopped
    environment:
      MYSQL_DATABASE: rolegate
      MYSQL_USER: rolegate
      MYSQL_PASSWORD: ${MYSQL_PASSWORD:?set it in docker/.env}
      MYSQL_RANDOM_ROOT_PASSWORD: 'yes'
    volumes: ['database:/var/lib/mysql']
    networks: [stores]
    healthcheck:
      # Over TCP, which the server opens only once its first-time set-up is done.
      test: [CMD, mysqladmin, ping, --host=127.0.0.1, --silent]
      interval: 5s
      start_period: 120s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes: ['sessions:/data']
    networks: [stores]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

networks:
  front:
    ipam:
      config: [{ subnet: 172.28.71.0/24 }]
  stores:
    internal: true

volumes:
  certificates:
  database:
  sessions:
