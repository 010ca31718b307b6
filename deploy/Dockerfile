# From the project's root: docker build --file deploy/Dockerfile --tag signalbox:0.1.0 .
FROM node:22.23.2-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --include=optional
COPY tsconfig.json tsconfig.build.json ./
COPY scripts scripts
COPY services services
RUN npm run build
# CCXT is optional for those who install the package, but nobody can add it to a running container.
RUN npm pkg set dependencies.ccxt="$(node -p 'require("./package.json").peerDependencies.ccxt')" \
  && npm pkg delete devDependencies peerDependencies peerDependenciesMeta \
  && npm prune --omit=dev --ignore-scripts
# tfjs-node downloads its addon, which it has for x64 alone. Without it `train` uses wasm, as the stream always does.
ARG NATIVE_TENSORFLOW=true
RUN if [ "$NATIVE_TENSORFLOW" = true ] && [ "$(node -p process.arch)" = x64 ] \
    && npm rebuild @tensorflow/tfjs-node && node -e 'require("@tensorflow/tfjs-node")'; \
  then echo "This image trains on the native backend."; \
  else npm prune --omit=dev --omit=optional --ignore-scripts && echo "This image trains on wasm."; fi

FROM node:22.23.2-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY examples examples
COPY schemas schemas
# For --data-dir. A new volume that is mounted here takes this owner.
RUN mkdir /data && chown 1000:1000 /data
ENV SIGNALBOX_HOST=0.0.0.0
# The image's "node" user, by number so that Kubernetes can see that it is not root.
USER 1000:1000
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.SIGNALBOX_PORT ?? 8080}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["serve"]
