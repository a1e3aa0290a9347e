# Three nodes, each with a volume of its own:
#   docker compose -f docker/compose.yaml up --build --detach
#   docker compose -f docker/compose.yaml cp node1:/certs ./certs
#   islands status --cluster 127.0.0.1:7701 --certs certs

x-node: &node
  image: islands
  init: true
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    certs:
      condition: service_completed_successfully

services:
  # Makes the cluster's certificates, the first time only.
  certs:
    image: islands
    build:
      context: ..
      dockerfile: docker/Dockerfile
    entrypoint: [sh, -c, test -f /certs/member.key || islands certs /certs]
    volumes: ["certs:/certs"]

  node1:
    <<: *node
    command: node --listen 0.0.0.0:7700 --advertise node1:7700 --seeds node1:7700,node2:7700,node3:7700 --data /data --certs /certs
    ports: ["127.0.0.1:7701:7700"]
    volumes: ["node1:/data", "certs:/certs:ro"]

  node2:
    <<: *node
    command: node --listen 0.0.0.0:7700 --advertise node2:7700 --seeds node1:7700,node2:7700,node3:7700 --data /data --certs /certs
    ports: ["127.0.0.1:7702:7700"]
    volumes: ["node2:/data", "certs:/certs:ro"]

  node3:
    <<: *node
    command: node --listen 0.0.0.0:7700 --advertise node3:7700 --seeds node1:7700,node2:7700,node3:7700 --data /data --certs /certs
    ports: ["127.0.0.1:7703:7700"]
    volumes: ["node3:/data", "certs:/certs:ro"]

volumes:
  certs:
  node1:
  node2:
  node3:
