# `docker compose up` runs one server on port 8050.
# `docker compose --profile replicas up proxy` runs several on Redis, behind nginx on port 8080.
# Settings come from the shell or from .env; docs/deployment.md lists them.
name: infodyn

x-service: &service
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # The longest request that any setting allows. A service stops as soon as it is idle.
  stop_grace_period: 630s
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: "3" }

x-settings: &settings
  # Outside the container, these name the published address and the folder to mount.
  INFODYN_HOST: 0.0.0.0
  INFODYN_PORT: "8050"
  INFODYN_LESSONS_DIR: ${INFODYN_LESSONS_DIR:+/lessons}
  INFODYN_CACHE_DIR: /cache
  INFODYN_CACHE_MAX_RESULTS: ${INFODYN_CACHE_MAX_RESULTS:-}
  INFODYN_EMBED_ORIGINS: ${INFODYN_EMBED_ORIGINS:-}
  INFODYN_MAX_SOLVES: ${INFODYN_MAX_SOLVES:-}
  INFODYN_MAX_WAITING: ${INFODYN_MAX_WAITING:-}
  INFODYN_PASSWORD: ${INFODYN_PASSWORD:-}
  INFODYN_REDIS_URL: ${INFODYN_REDIS_URL:-}
  INFODYN_SOLVE_SECONDS: ${INFODYN_SOLVE_SECONDS:-}
  INFODYN_URL_PREFIX: ${INFODYN_URL_PREFIX:-}
  INFODYN_WORKERS: ${INFODYN_WORKERS:-}

x-lessons: &lessons
  type: bind
  # A mount needs a source; the default one is never read.
  source: ${INFODYN_LESSONS_DIR:-./deploy}
  target: /lessons
  read_only: true

x-server: &server
  <<: *service
  build: .
  init: true
  # All of .env goes in, so that a misspelt password stops the start.
  env_file: [{ path: .env, required: false }]

services:
  infodyn:
    <<: *server
    environment: *settings
    # Docker publishes on an IP address only: write 127.0.0.1 for localhost.
    ports: ["${INFODYN_HOST:-0.0.0.0}:${INFODYN_PORT:-8050}:8050"]
    volumes: ["cache:/cache", *lessons]

  replica:
    <<: *server
    profiles: [replicas]
    environment:
      <<: *settings
      INFODYN_REDIS_URL: ${INFODYN_REDIS_URL:-redis://redis:6379/0}
      DASH_SECRET_KEY: ${DASH_SECRET_KEY:-}
    volumes: [*lessons]
    depends_on: [redis]
    deploy:
      replicas: ${REPLICAS:-2}

  redis:
    <<: *service
    profiles: [replicas]
    image: redis:7-alpine
    user: redis
    command: [redis-server, --maxmemory, 128mb, --maxmemory-policy, allkeys-lru, --save, ""]

  proxy:
    <<: *service
    profiles: [replicas]
    image: nginx:1.28-alpine
    user: nginx
    ports: ["${INFODYN_HOST:-0.0.0.0}:${PROXY_PORT:-8080}:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    tmpfs: ["/tmp:mode=1777"]
    depends_on: [replica]

volumes:
  cache:
