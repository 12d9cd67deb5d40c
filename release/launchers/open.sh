#!/bin/sh
exec "$(dirname "$0")/hazmeta" open "$@"
