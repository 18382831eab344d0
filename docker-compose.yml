# Needs API_KEYS and POSTGRES_PASSWORD, from the environment or .env. See docs/operations.md.
services:
  api:
    build: .
    environment:
      API_KEYS: ${API_KEYS:?Set API_KEYS, such as write:KEY}
      DATABASE_URL: postgresql://odrl@postgres:5432/odrl
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    ports:
      - '127.0.0.1:4000:4000'
    depends_on:
      postgres:
        condition: service_healthy
    read_only: true
    stop_grace_period: 30s
    restart: unless-stopped

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: odrl
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql
    shm_size: 256mb
    healthcheck:
      # Over TCP, because the image's first-run server listens only on a socket.
      test: ['CMD', 'pg_isready', '--host=127.0.0.1', '--username=odrl']
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
