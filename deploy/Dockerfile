# One image for NVIDIA GPUs, Mesa's GPUs and plain CPUs. From the top of the checkout:
#   docker build -f deploy/Dockerfile -t framewire:1.0.0 .
ARG BASE=debian:13-slim

FROM ${BASE} AS build
COPY . /src
RUN /src/framewire package \
    && mkdir /opt/framewire \
    && tar -xzf /src/target/framewire-*.tar.gz -C /opt/framewire --strip-components=1

FROM ${BASE}
# libegl1 is glvnd's loader. NVIDIA's libraries come from the node, and need libxext6.
# FFmpeg encodes clips, and Open CASCADE reads STEP and IGES. Both run as child processes.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        default-jre-headless libegl1 libegl-mesa0 libgl1-mesa-dri libxext6 \
        libturbojpeg0 libwebp7 libdeflate0 libavif16 \
        ffmpeg occt-draw \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /var/cache/framewire --create-home framewire
# GKE and older container toolkits mount NVIDIA's driver without this file.
COPY deploy/10_nvidia.json /usr/share/glvnd/egl_vendor.d/
COPY --from=build /opt/framewire /opt/framewire
RUN ln -s /opt/framewire/bin/framewire /usr/local/bin/ \
    && bash -c '. /opt/framewire/lib/jvm.sh && dump_archive /opt/framewire'

# NVIDIA_VISIBLE_DEVICES is left to the runtime: "all" would hand out GPUs that were not requested.
ENV NVIDIA_DRIVER_CAPABILITIES=graphics,utility,video
# Where GKE mounts the driver.
ENV LD_LIBRARY_PATH=/usr/local/nvidia/lib64
# The drivers' shader caches.
ENV XDG_CACHE_HOME=/var/cache/framewire
ENV __GL_SHADER_DISK_CACHE_PATH=/var/cache/framewire
ENV FRAMEWIRE_BIND=0.0.0.0
USER 10001:10001
EXPOSE 7411 7412
ENTRYPOINT ["/opt/framewire/bin/framewire"]
CMD ["serve"]
