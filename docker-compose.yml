# Put PLANE_SECRET_KEY, POSTGRES_PASSWORD and any other setting in .env: see docs/operating.md.

x-plane: &plane
  build: .
  init: true
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  environment:
    DATABASE_URL: postgresql://plane:${POSTGRES_PASSWORD:?Set it in .env}@postgres/plane
    REDIS_URL: redis://redis:6379/0
    PLANE_SECRET_KEY: ${PLANE_SECRET_KEY:?Set it in .env}
  volumes:
    - data:/var/lib/plane
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  web:
    <<: *plane
    command: [plane, web, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:8000:8000 # For the proxy that adds TLS.
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 5s
      start_period: 3m

  worker:
    <<: *plane
    command: [plane, worker]
    cpu_shares: 100 # A tenth of the default, so that pages go first.
    stop_grace_period: 30s
    healthcheck:
      test: [CMD, plane, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 3m

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: plane
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, plane]
      interval: 5s
      start_period: 30s

  redis:
    image: redis:7
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
  redis:
