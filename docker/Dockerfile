# Build from the top of the repository: docker build -f docker/Dockerfile -t islands .
# An objective that is an outside program needs its interpreter or libraries: build on this image and add them.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Islands.Cli -c Release -o /opt/islands

FROM ${RUNTIME_IMAGE}
COPY --from=build /opt/islands /opt/islands
RUN mkdir /data /certs && chown "$APP_UID" /data /certs
ENV PATH=/opt/islands:$PATH
USER $APP_UID
WORKDIR /data
VOLUME /data
EXPOSE 7700
ENTRYPOINT ["islands"]
CMD ["--help"]
