# From the root of the checkout:  docker build -f deploy/Dockerfile -t vrpmon:0.2.0 .
# The GPU kernels are compiled only where nvcc exists. For them, add:
#   --build-arg BUILD_IMAGE=nvidia/cuda:12.6.3-devel-ubuntu24.04
ARG BUILD_IMAGE=ubuntu:24.04

FROM ${BUILD_IMAGE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends openjdk-17-jdk-headless maven
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B --no-transfer-progress -Dquick -Parchive -DskipTests -pl app -am package \
    && mkdir /opt/vrpmon \
    && tar -xzf app/target/vrpmon-*.tar.gz -C /opt/vrpmon --strip-components=1 \
    && rm -r /opt/vrpmon/lib/sandbox

FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --home-dir /var/lib/vrpmon --create-home vrpmon
COPY --from=build /opt/vrpmon /opt/vrpmon
# The heap gets half the memory, and the rest is left to RocksDB and the page cache.
# GKE mounts the GPU driver's libraries at LD_LIBRARY_PATH, and leaves it to the image to look there.
ENV PATH=/opt/vrpmon/bin:$PATH \
    JAVA_OPTS="-XX:MaxRAMPercentage=50 -XX:+ExitOnOutOfMemoryError" \
    LD_LIBRARY_PATH=/usr/local/nvidia/lib64 \
    NVIDIA_DRIVER_CAPABILITIES=compute,utility
USER 10001
WORKDIR /var/lib/vrpmon
EXPOSE 8080
ENTRYPOINT ["vrpmon"]
CMD ["run", "--config", "/etc/vrpmon/vrpmon.yaml"]
