# echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
# docker compose up --detach --scale worker=4
# docker compose exec api glidecover keys create acme

x-glidecover: &glidecover
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    GLIDECOVER_DATABASE_URL: postgresql://glidecover@postgres:5432/glidecover
    # Apart from the URL, where some characters would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in a .env file}
  volumes:
    - compiled:/home/glidecover/.cache
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    migrate:
      condition: service_completed_successfully

services:
  postgres:
    image: postgres:18
    # Failed statements and their errors can quote member data, so they stay out of the log.
    command:
      - postgres
      - --max_connections=300
      - --log_min_messages=log
      - --log_min_error_statement=panic
      - --log_error_verbosity=terse
    environment:
      POSTGRES_USER: glidecover
      POSTGRES_DB: glidecover
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in a .env file}
    volumes:
      - data:/var/lib/postgresql
    restart: unless-stopped
    healthcheck:
      # Over TCP, which the image does not open until it has finished creating the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, glidecover]
      interval: 2s
      retries: 30

  migrate:
    <<: *glidecover
    command: [glidecover, migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *glidecover
    command: [glidecover, serve, --host, 0.0.0.0, --port, "8000", --workers, "0"]
    ports:
      # Put a proxy that speaks TLS in front before publishing this beyond the machine.
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *glidecover
    command: [glidecover, worker, --workers, "1"]
    deploy:
      replicas: 2

volumes:
  data:
  compiled:
