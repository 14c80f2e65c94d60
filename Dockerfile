# See docs/operator/operations.md.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=devel
RUN make build VERSION=$VERSION
# COPY keeps the modes of what a folder holds, but not the folder's own. /tmp must serve any --user.
RUN mkdir /image /empty && mkdir -m 1777 /image/tmp

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /src/bin/oslcd /bin/oslcd
COPY --from=build /image/ /
COPY --from=build --chown=65532:65532 /empty /data
USER 65532:65532
ENV OSLCD_DATA=/data OSLCD_ADDR=:8080 PATH=/bin
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["oslcd"]
CMD ["serve"]
