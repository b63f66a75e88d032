# One server and Prometheus, on this machine's loopback. See docs/deployment.md.
services:
  framewire:
    image: framewire:1.0.0
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [serve, --token-file=/run/secrets/tokens, --log-format=json]
    secrets: [tokens]
    ports: ["127.0.0.1:7411:7411", "127.0.0.1:7412:7412"]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # Uploads lie in /tmp, which is a volume because a tmpfs would count as memory.
    volumes: ["/tmp", "shaders:/var/cache/framewire"]
    healthcheck:
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/7412 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && head -n1 <&3 | grep -q 200
      interval: 10s
      start_period: 2m
    stop_grace_period: 30s
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - metrics:/prometheus
    restart: unless-stopped

secrets:
  tokens:
    file: ./tokens

volumes:
  shaders:
  metrics:
