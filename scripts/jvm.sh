# shellcheck shell=bash
# Starts the JVM on an assembled application.

# run_java APP MAIN [JVM_OPTION...] -- [ARGUMENT...]
run_java() {
  local app=$1 main=$2 options=()
  shift 2
  while [ "$1" != -- ]; do
    options+=("$1")
    shift
  done
  shift
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" --enable-native-access=ALL-UNNAMED "${options[@]}" ${JAVA_OPTS:-} \
    -cp "$app/lib/*" "$main" "$@"
}
