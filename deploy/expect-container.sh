# Tells Prometheus to expect this container, and then runs the given command. Prometheus cannot otherwise tell a
# container that has exited from one that was never started.
folder=$1
name=$(uname -n)
shift
# Prometheus must not read half a file, and replicas of one service write the same one.
draft=$(mktemp "$folder/draft.XXXXXX") &&
  echo "[{ targets: ['$name:8080'], labels: { compose_service: '$name' } }]" >"$draft" &&
  chmod 644 "$draft" &&
  mv -f "$draft" "$folder/$name.yaml"
exec "$@"
