#!/usr/bin/env bash
# Installs the SDK into a scratch repository, and runs the README's Java example against a server
# from a project that depends on nothing else.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# shellcheck source=scripts/check.sh
. "$root/scripts/check.sh"

install_build_packages
build cli
version=$(project_version)

# Links to the user's repository save the downloads, and leave out any Framewire installed there.
repository=$scratch/repository
mkdir -p "$repository"
find "$HOME/.m2/repository" -mindepth 1 -maxdepth 1 ! -name dev -exec ln -s -t "$repository" {} +
maven --quiet "-Dmaven.repo.local=$repository" --projects client-sdk --also-make -Dmaven.test.skip=true install

sdk=$repository/dev/framewire/framewire-client/$version/framewire-client-$version
lists() { grep -qE "$2" < <("${java%java}jar" --list --file "$1"); }
lists "$sdk-sources.jar" '/FramewireClient\.java$' || fail "the SDK has no sources"
lists "$sdk-javadoc.jar" '/FramewireClient\.html$' || fail "the SDK has no Javadoc"
grep -q '^dev\.framewire\.client@' < <("${java%java}jar" --describe-module --file "$sdk.jar") ||
  fail "the SDK has no module name"

"$root/framewire" serve --port 0 --http-port 0 2>"$scratch/log" &
await "the server" grep 'is ready' "$scratch/log"
address=$(sed -n 's/.*gRPC on \([0-9.:]*\).*/\1/p' "$scratch/log")

# block FILE LANGUAGE: the first block of code in that language.
block() { sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`\$/q;/^\`\`\`/!p}" "$root/$1"; }

mkdir -p "$scratch/project/src/main/java"
cd "$scratch/project"
ln -s "$root/samples" samples
cat >pom.xml <<EOF
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>example</artifactId>
  <version>1</version>
  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
  </properties>
  <dependencies>$(block docs/sdk.md xml)</dependencies>
</project>
EOF
cat >src/main/java/Example.java <<EOF
import dev.framewire.client.*;
import java.nio.file.Path;

class Example {
  public static void main(String[] args) throws Exception {
$(block README.md java | sed "s/localhost:7411/$address/")
  }
}
EOF
mvn --batch-mode --quiet "-Dmaven.repo.local=$repository" compile dependency:build-classpath -Dmdep.outputFile=classpath
"$java" -cp "target/classes:$(<classpath)" Example

frames=(spin/*.png)
[ ${#frames[@]} = 36 ] || fail "the example left ${#frames[@]} frames of its turntable"
for picture in thumbnail.png "${frames[@]}"; do is_picture "$picture"; done
IFS=: read -ra jars <<<"$(<classpath)"
for jar in "${jars[@]}"; do
  if lists "$jar" '\.(so|dll|dylib|jnilib)$|^org/lwjgl/'; then fail "the SDK brings native code in $jar"; fi
done
say "the SDK works"
