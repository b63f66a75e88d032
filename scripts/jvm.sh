# shellcheck shell=bash
# Starts the JVM on an assembled application: a folder with lib/ (jars), natives/ and classes.txt.
# The checkout's launcher and the packaged one both use it.

# find_jvm TOOL: sets $java to the first Java 17 or later that has the tool, `java` or `javac`.
# Distributions install several side by side, and their default may be an older one.
find_jvm() {
  local tool home release
  for tool in ${JAVA_HOME:+"$JAVA_HOME/bin/$1"} "$(type -P "$1")" /usr/lib/jvm/*/bin/"$1"; do
    [ -x "$tool" ] || continue
    home=$(readlink -f "$tool")
    home=${home%/bin/*}
    if [ -r "$home/release" ]; then
      release=$(<"$home/release")
      [[ $release =~ JAVA_VERSION=\"([0-9]+) && ${BASH_REMATCH[1]} -ge 17 ]] || continue
      java=$home/bin/java
    else
      # A version manager's shim, or Java 8, which only tell their version when they are run.
      java=${tool%/*}/java
      "$java" --enable-native-access=ALL-UNNAMED -version >/dev/null 2>&1 || continue
    fi
    return 0
  done
  return 1
}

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
  key=$(stat -Lc '%s-%Y' "$java" "$1/classes.txt" 2>/dev/null) || return 1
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
  find_jvm java && find_archive "$1" && mkdir -p "${archive%/*}" || return 0
  (set -C && : >"$archive.tried") || return 0
  if "$java" -Xshare:dump -XX:+UseG1GC -Xmx256m "-XX:SharedClassListFile=$1/classes.txt" \
    "-XX:SharedArchiveFile=$archive.part" -cp "$classpath"; then
    mv "$archive.part" "$archive"
  else
    rm -f "$archive.part"
  fi
} </dev/null >/dev/null 2>&1

# find_lone_model ARGUMENT...: sets $model_bytes if the command makes one picture or description of one
# model, and else fails.
find_lone_model() {
  [[ ${1:-} == render || ${1:-} == inspect ]] || return 1
  local argument previous='' inputs=()
  for argument; do
    [[ $argument != --jobs* && $argument != --turntable* && $argument != --play ]] || return 1
    [[ $previous == -o || $previous == --output || ! -e $argument ]] || inputs+=("$argument")
    previous=$argument
  done
  [ ${#inputs[@]} = 1 ] && [ -f "${inputs[0]}" ] && model_bytes=$(stat -Lc %s -- "${inputs[0]}")
}

# Sets $memory to the container's memory limit in bytes, and fails if there is none.
# FRAMEWIRE_MEMORY_BYTES stands in for the cgroup's.
find_memory_limit() {
  local controllers path folder file value physical
  memory=${FRAMEWIRE_MEMORY_BYTES:-}
  if [ -n "$memory" ]; then
    [[ $memory =~ ^[1-9][0-9]{8,17}$ ]] && return
    echo "framewire: FRAMEWIRE_MEMORY_BYTES: ${memory@Q} (expected: a number of bytes from 100000000)" >&2
    exit 2
  fi
  [[ -r /proc/meminfo && -r /proc/self/cgroup ]] || return 1
  read -r _ physical _ </proc/meminfo
  memory=$((physical * 1024))
  while IFS=: read -r _ controllers path; do
    case ,$controllers, in
    ,,) folder=/sys/fs/cgroup file=memory.max ;;
    *,memory,*) folder=/sys/fs/cgroup/memory file=memory.limit_in_bytes ;;
    *) continue ;;
    esac
    # Any ancestor may set the limit, and a container may see its own group as the root.
    while :; do
      if [ -r "$folder$path/$file" ] && read -r value <"$folder$path/$file"; then
        [[ ! $value =~ ^[0-9]{1,18}$ ]] || memory=$((value < memory ? value : memory))
      fi
      [[ $path == */* ]] || break
      path=${path%/*}
    done
  done </proc/self/cgroup
  [ "$memory" -lt $((physical * 1024)) ]
}

# Adds to $options what keeps a server inside its container. MemoryBudget.java divides the rest.
fit_container() {
  local memory heap shared
  if find_memory_limit; then
    heap=$((memory * 3 / 10))
    shared=$((memory - heap - (384 << 20)))
    # A small container has no room for the gaps that large blocks leave in malloc's heap.
    ((memory >= 4 << 30)) || reused_bytes=$((2 << 20))
    options+=("-Dframewire.memory=$memory" "-Xmx$heap"
      "-XX:MaxDirectMemorySize=$(((shared > 256 << 20 ? shared : 256 << 20) / 5))")
  fi
}

# run_java APP MAIN [JVM_OPTION...] -- [ARGUMENT...]
run_java() {
  local app=$1 main=$2 classpath archive model_bytes='' reused_bytes=$((32 << 20))
  local options=(
    --enable-native-access=ALL-UNNAMED -XX:+IgnoreUnrecognizedVMOptions
    --sun-misc-unsafe-memory-access=allow
    -XX:-UsePerfData -Xlog:disable -Xlog:all=error:stderr '-Xlog:cds*=off:stderr'
    # Pixels and files lie outside the heap, which holds only geometry.
    -XX:MaxRAMPercentage=40 -XX:InitialRAMPercentage=0.3 -XX:GCTimeRatio=4
    -Djava.awt.headless=true "-Dorg.lwjgl.librarypath=$app/natives"
    # Netty would search for a hardware address to name its channels, and warn where there is none.
    -Dio.netty.machineId=02:00:00:00:00:01
  )
  shift 2
  while [ "$1" != -- ]; do
    options+=("$1")
    shift
  done
  shift
  [ "${1:-}" != serve ] || fit_container
  # With no CPU limit, the JVM and llvmpipe would size their pools for the whole node.
  if [ -n "${FRAMEWIRE_CPUS:-}" ]; then
    if [[ ! $FRAMEWIRE_CPUS =~ ^[1-9][0-9]{0,3}$ ]]; then
      echo "framewire: FRAMEWIRE_CPUS: ${FRAMEWIRE_CPUS@Q} (expected: a whole number from 1)" >&2
      exit 2
    fi
    options+=("-XX:ActiveProcessorCount=$FRAMEWIRE_CPUS")
    export LP_NUM_THREADS=${LP_NUM_THREADS:-$FRAMEWIRE_CPUS}
  fi
  if find_lone_model "$@" && ((model_bytes < 8000000)); then
    # It will end before the optimising compiler has repaid its start.
    options+=(-XX:TieredStopAtLevel=1 -XX:C1MaxInlineSize=6 -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0)
  else
    # The optimising compiler waits for 3 to 10 times its usual counts. The loops over pixels and vertices
    # reach them at once, and compiling the code that runs once a request costs more than it saves.
    # A benchmark's client keeps the defaults, as an application with the SDK has them.
    [[ $main == *.Bench ]] || options+=(-XX:Tier4InvocationThreshold=15000 -XX:Tier4MinInvocationThreshold=2000
      -XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=200000)
    # glibc returns what was freed in the middle of its heap only when it is asked to.
    options+=(-XX:+UnlockExperimentalVMOptions -XX:TrimNativeHeapInterval=5000)
    if [ -n "$model_bytes" ]; then
      # One large model is a few large arrays, each of which would start a collection in a small heap.
      options+=(-XX:InitialRAMPercentage=4 -XX:MaxNewSize=32m)
    else
      # Huge pages for malloc, where the kernel offers them: fresh textures then take far fewer faults.
      export GLIBC_TUNABLES=glibc.malloc.hugetlb=1${GLIBC_TUNABLES:+:$GLIBC_TUNABLES}
    fi
    if [[ ${1:-} == render && " $* " == *' --server'[\ =]* ]]; then
      # The JVM would announce the directives on standard output.
      options+=(-XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput "-XX:CompilerDirectivesFile=${BASH_SOURCE[0]%/*}/client-jit.txt")
      # They keep C2 from nearly all of a remote client's code, so profiles would go unread.
      options+=(-XX:-C1Profile{Branches,Calls,VirtualCalls,InlinedCalls,Checkcasts})
    fi
  fi
  # Left to itself, glibc keeps the memory of freed textures in an arena for each thread.
  export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2}
  # Blocks up to this size are reused after they are freed, so the kernel need not zero new ones.
  export MALLOC_MMAP_THRESHOLD_=${MALLOC_MMAP_THRESHOLD_:-$reused_bytes}
  export MALLOC_TRIM_THRESHOLD_=${MALLOC_TRIM_THRESHOLD_:-$reused_bytes}
  if ! find_jvm java; then
    echo "framewire: Java 17 or later is needed. Install default-jre-headless (on Ubuntu 22.04, openjdk-17-jre-headless), or set JAVA_HOME." >&2
    exit 1
  fi
  # In any other locale, Java cannot name a file that is not ASCII.
  [[ ${LC_ALL:-${LC_CTYPE:-${LANG:-}}} =~ ^(C|POSIX|)$ ]] && export LC_ALL=C.UTF-8
  find_classpath "$app"
  if find_archive "$app"; then
    if [ -e "$archive" ]; then
      options+=("-XX:SharedArchiveFile=$archive")
    elif [ ! -e "$archive.tried" ]; then
      # It must not hold a pipe open after the command has ended.
      (dump_archive "$app" >/dev/null 2>&1 &)
    fi
  fi
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
  exec "$java" "${options[@]}" ${JAVA_OPTS:-} -cp "$classpath" "$main" "$@"
}
