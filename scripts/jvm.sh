# shellcheck shell=bash
# Starts the JVM on an assembled application: a folder with lib/ (jars), natives/ and classes.txt.
# The checkout's launcher and the packaged one both use it.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# Sets $classpath in a fixed order, which a class archive depends on.
find_classpath() {
  local LC_ALL=C IFS=:
  local jars=("$1"/lib/*.jar)
  classpath="${jars[*]}"
}

# Sets $archive to this JVM's class-data archive, which halves the start-up time. It lies in the
# application if that is writable or has it, and else in the user's cache.
find_archive() {
  local key
  key=$(stat -Lc '%s-%Y' "$(command -v "$java")" "$1/classes.txt" 2>/dev/null) || return 1
  key="$1 $key"
  key=$(cksum <<<"$key")
  archive=$1/classes-${key%% *}.jsa
  if [ ! -e "$archive" ] && [ ! -w "$1" ]; then
    archive=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/framewire/${archive##*/}
  fi
}

# dump_archive APP: makes the archive. One that cannot be made is not tried again.
dump_archive() {
  find_classpath "$1"
  find_archive "$1" && mkdir -p "${archive%/*}" && (set -C && : >"$archive.tried") || return 0
  "$java" -Xshare:dump -XX:+UseG1GC -Xmx256m "-XX:SharedClassListFile=$1/classes.txt" \
    "-XX:SharedArchiveFile=$archive.part" -cp "$classpath" && mv "$archive.part" "$archive" || rm -f "$archive.part"
} </dev/null >/dev/null 2>&1

# run_java APP MAIN [JVM_OPTION...] -- [ARGUMENT...]
run_java() {
  local app=$1 main=$2 classpath archive
  local options=(
    --enable-native-access=ALL-UNNAMED -XX:+IgnoreUnrecognizedVMOptions
    --sun-misc-unsafe-memory-access=allow
    -XX:-UsePerfData -Xlog:disable -Xlog:all=error:stderr '-Xlog:cds*=off:stderr'
    # Pixels and files lie outside the heap, which holds only geometry.
    -XX:MaxRAMPercentage=40 -XX:InitialRAMPercentage=0.5
    -Djava.awt.headless=true "-Dorg.lwjgl.librarypath=$app/natives"
  )
  shift 2
  while [ "$1" != -- ]; do
    options+=("$1")
    shift
  done
  shift
  if ! command -v "$java" >/dev/null; then
    echo "framewire: Java 17 or later is needed. Install default-jre-headless, or set JAVA_HOME." >&2
    exit 1
  fi
  # In any other locale, Java cannot name a file that is not ASCII.
  [[ ${LC_ALL:-${LC_CTYPE:-${LANG:-}}} =~ ^(C|POSIX|)$ ]] && export LC_ALL=C.UTF-8
  find_classpath "$app"
  if find_archive "$app"; then
    if [ -e "$archive" ]; then
      options+=("-XX:SharedArchiveFile=$archive")
    elif [ ! -e "$archive.tried" ]; then
      (dump_archive "$app" &)
    fi
  fi
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -cp "$classpath" "$main" "$@"
}
