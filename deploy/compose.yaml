# Put LAB_HOST (the public name) and DATABASE_PASSWORD (letters and digits) in deploy/.env, then:
#   docker compose -f deploy/compose.yaml up -d --build
# `docker compose -f deploy/compose.yaml logs web` shows the set-up link.
name: labcompliance

x-application: &application
  build: { context: .., dockerfile: deploy/Containerfile }
  restart: unless-stopped
  volumes: ["data:/data"]
  environment:
    DATABASE_URL: postgres://labcompliance:${DATABASE_PASSWORD:?}@database/labcompliance
    CELERY_BROKER_URL: redis://broker:6379/0
    LABCOMPLIANCE_PUBLIC_URL: https://${LAB_HOST:?}
    EMAIL_URL: ${EMAIL_URL:-}
    LABCOMPLIANCE_FROM_EMAIL: ${FROM_EMAIL:-labcompliance@localhost}

services:
  web:
    <<: *application
    depends_on:
      database: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 5m

  worker:
    <<: *application
    command: [worker]
    depends_on:
      web: { condition: service_healthy }
      broker: { condition: service_started }

  database:
    image: postgres:17
    restart: unless-stopped
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: labcompliance
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, labcompliance]
      interval: 5s

  broker:
    image: redis:7
    restart: unless-stopped

  proxy:
    image: caddy:2
    restart: unless-stopped
    command: [caddy, reverse-proxy, --from, "${LAB_HOST:?}", --to, "web:8000"]
    ports: ["80:80", "443:443"]
    volumes: ["certificates:/data"]

volumes:
  data:
  database:
  certificates:
