# Added to compose.yaml, this gives the server every NVIDIA GPU. It needs NVIDIA's container toolkit.
services:
  framewire:
    environment:
      FRAMEWIRE_REQUIRE_GPU: "true"
    deploy:
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: all
              capabilities: [gpu, graphics, utility]
