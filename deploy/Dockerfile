# Untested: no container engine has built this. From the repository's root:
#   docker build -f deploy/Dockerfile -t icepipe:cpu .
#   docker build -f deploy/Dockerfile -t icepipe:cuda --build-arg TORCH_BACKEND=cuda-12.8 .
# Ubuntu's own archive has .NET 10. libtorch's CUDA package brings the CUDA libraries, so the host gives only the driver.
ARG BASE_IMAGE=ubuntu:24.04

FROM ${BASE_IMAGE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0 \
    && rm -rf /var/lib/apt/lists/*
ARG TORCH_BACKEND=cpu
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages \
    dotnet publish src/Silo --output /app -p:TorchBackend="${TORCH_BACKEND}" -p:RunAnalyzers=false -p:UseAppHost=false \
    && rm -rf /app/runtimes/win* /app/runtimes/osx*

FROM ${BASE_IMAGE}
# The health routes answer on loopback alone, so probes run curl inside the container.
RUN apt-get update \
    && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && printf '#!/bin/sh\nexec dotnet /app/icepipe.dll "$@"\n' > /usr/local/bin/icepipe \
    && chmod 755 /usr/local/bin/icepipe \
    && install -d -o 10001 -g 10001 /data /results /tls /home/icepipe
COPY --from=build /app /app
ENV HOME=/home/icepipe NVIDIA_DRIVER_CAPABILITIES=compute,utility
USER 10001:10001
WORKDIR /results
EXPOSE 11111 30000
HEALTHCHECK --interval=10s --timeout=5s --start-period=120s CMD ["curl", "-fsS", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["icepipe"]
CMD ["--help"]
