#!/bin/sh
# Makes the secrets of the Compose stack in deploy/secrets, which git ignores. A file that exists is kept.
set -eu
folder="$(dirname "$0")/secrets"
# The folder keeps other users out. The files must be readable, since each container has a user of its own.
mkdir -p "$folder"
chmod 700 "$folder"
cd "$folder"
umask 022

random() { od -An -N24 -tx1 /dev/urandom | tr -d ' \n'; }
create() { [ -e "$1" ] || printf '%s' "$2" >"$1"; }

create token "$(random)"
create read-token "$(random)"
create postgres-password "$(random)"
create postgres-url "postgres://signalbox:$(cat postgres-password)@postgres:5432/signalbox"
create postgres-reader.env "POSTGRES_READER_PASSWORD=$(random)"
# These are yours to fill in.
create alert-url ""
create chat-url ""
create feed.env ""
echo "The secrets are in $folder. The page asks for the one in read-token."
