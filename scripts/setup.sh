# shellcheck shell=bash
# Installs system packages and builds modules. The caller sets $root to the checkout.

# shellcheck source=scripts/jvm.sh
. "$root/scripts/jvm.sh"

say() { echo "framewire: $*" >&2; }

# install_packages PACKAGE...
install_packages() {
  [ $# -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    say "please install your system's equivalents of these Debian packages: $*"
    exit 1
  fi
  local run=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  if [ "$(id -u)" = 0 ]; then
    say "installing $*"
  elif command -v sudo >/dev/null && { [ -t 0 ] || sudo -n true 2>/dev/null; }; then
    say "installing with sudo: $*"
    run=(sudo "${run[@]}")
  else
    say "some packages are missing. As root, run:"
    echo "  apt-get update && apt-get install --no-install-recommends $*" >&2
    exit 1
  fi
  "${run[@]}" update >&2
  "${run[@]}" install -y --no-install-recommends "$@" </dev/null >&2
}

# Adds to the caller's $missing the package of a command that is not there.
want_command() { command -v "$1" >/dev/null || missing+=("$2"); }

# The same for a shared library. Package names change with the library's version, so $2 is an apt pattern.
want_library() {
  [[ $(PATH=$PATH:/sbin:/usr/sbin ldconfig -p) == *"$1"* ]] || missing+=("$2")
}

install_build_packages() {
  local missing=()
  [ -n "${JAVA_HOME:-}" ] || want_command javac default-jdk-headless
  want_command mvn maven
  want_library libEGL.so.1 libegl1
  if ! compgen -G '/usr/share/glvnd/egl_vendor.d/*.json' >/dev/null; then
    missing+=(libegl-mesa0 libgl1-mesa-dri)
  fi
  want_library libturbojpeg.so '~n^libturbojpeg0?$'
  want_library libwebp.so '~n^libwebp[0-9]+$'
  want_library libdeflate.so libdeflate0
  want_library libavif.so '~n^libavif[0-9]+$'
  install_packages "${missing[@]}"
}

maven() { mvn --batch-mode --no-transfer-progress -Dstyle.color=never --file "$root/pom.xml" "$@"; }

is_current() {
  local stamp=$root/$1/target/app/stamp
  [ -e "$stamp" ] && [ -z "$(find "$root"/{,*/}pom.xml "$root"/{proto,client-sdk,server,cli,"$1"}/src/main \
    "$root"/{scripts,samples} -newer "$stamp" -print -quit 2>/dev/null)" ]
}

# build MODULE: leaves the module and all that it needs in MODULE/target/app.
build() {
  is_current "$1" && return
  mkdir -p "$root/target"
  (
    flock 9
    is_current "$1" && exit
    install_build_packages
    say "building"
    touch "$root/target/started"
    if ! maven --quiet --projects "$1" --also-make -Dmaven.test.skip=true package >"$root/target/build.log" 2>&1 </dev/null; then
      cat "$root/target/build.log" >&2
      exit 1
    fi
    assemble "$root/$1/target"
    mv "$root/target/started" "$root/$1/target/app/stamp"
  ) 9>"$root/target/lock"
}

# assemble TARGET: copies the jars, so that a later build cannot change them under a running server.
assemble() {
  local app=$1/app jars jar
  IFS=: read -ra jars <<<"$(cat "$1/classpath")"
  rm -rf "$app"
  mkdir -p "$app/lib" "$app/natives"
  cp -p "$1"/framewire-*.jar "${jars[@]}" "$app/lib"
  # Unpacked once, the native libraries need no writable folder and no time at each start.
  for jar in "$app"/lib/lwjgl-*natives-linux*.jar; do
    (cd "$app/natives" && "${JAVA_HOME:+$JAVA_HOME/bin/}jar" -J-XX:TieredStopAtLevel=1 xf "$jar" linux)
    rm "$jar"
  done
  list_classes "$app"
  dump_archive "$app"
}

# list_classes APP: renders the sample, and notes the classes that this loads.
list_classes() {
  local samples=("$root"/samples/*.glb)
  (run_java "$1" dev.framewire.cli.Main "-XX:DumpLoadedClassList=$1/loaded" -- \
    render "${samples[0]}" -o "$1/sample.png") </dev/null >/dev/null 2>&1 || true
  [ ! -s "$1/loaded" ] || mv "$1/loaded" "$1/classes.txt"
  rm -f "$1/sample.png"
}
