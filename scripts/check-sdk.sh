#!/usr/bin/env bash
# Installs the SDK into a scratch repository, and runs the README's Java example against a server
# from three projects: a plain one, one under Spring Boot 3.4's BOM that has an older Netty, gRPC and
# protobuf of its own, and a module. It also reads the .proto files with the oldest protoc.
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

[ "$(stat -c %s "$sdk.jar")" -lt 12000000 ] || fail "the SDK's jar is over 12 MB"
strays=$("${java%java}jar" --list --file "$sdk.jar" | grep -E '\.(class|so|dll|dylib|jnilib)$' |
  grep -vE '^(dev/framewire/(client|shaded)/.*|module-info)\.class$' || true)
[ -z "$strays" ] || fail "the SDK has native code, or classes that could meet the application's: $strays"

mkdir "$scratch/proto"
cd "$scratch/proto"
"${java%java}jar" --extract --file "$repository/dev/framewire/framewire-proto/$version/framewire-proto-$version.jar" framewire
diff -r "$root/proto/src/main/proto" . || fail "the proto jar lacks the .proto files"
protoc_version=$(sed -n 's/.*protoc \([0-9.]*\) or later.*/\1/p' "$root/docs/sdk.md").0
mvn --batch-mode --quiet "-Dmaven.repo.local=$repository" dependency:copy -DoutputDirectory=bin \
  "-Dartifact=com.google.protobuf:protoc:$protoc_version:exe:linux-$(uname -m | sed s/aarch64/aarch_64/)"
install bin/protoc-* protoc
./protoc --descriptor_set_out=/dev/null framewire/v1/*.proto

cd "$scratch"
missing=()
want_command openssl openssl
install_packages "${missing[@]}"
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test \
  -addext subjectAltName=IP:127.0.0.1 -out cert.pem -keyout key.pem 2>/dev/null
"$root/framewire" serve --port 0 --http-port 0 2>plain.log &
"$root/framewire" serve --port 0 --http-port 0 --tls-cert cert.pem --tls-key key.pem 2>tls.log &
address() {
  await "the server" grep 'is ready' "$1"
  sed -n 's/.*gRPC on \([0-9.:]*\).*/\1/p' "$1"
}
plain=$(address plain.log)
tls=$(address tls.log)

# block FILE LANGUAGE: the first block of code in that language.
block() { sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`\$/q;/^\`\`\`/!p}" "$root/$1"; }

# project NAME MANAGED DEPENDENCIES: compiles the example in a new project, and leaves its class path.
project() {
  mkdir -p "$scratch/$1/src/main/java/example"
  cd "$scratch/$1"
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
  <dependencyManagement><dependencies>$2</dependencies></dependencyManagement>
  <dependencies>$(block docs/sdk.md xml)$3</dependencies>
</project>
EOF
  # The second half runs what minimizing the jar could break: TLS, LZ4, error details, WebP and a stream.
  cat >src/main/java/example/Example.java <<EOF
package example;

import dev.framewire.client.*;
import java.nio.file.Path;

public class Example {
  public static void main(String[] args) throws Exception {
$(block README.md java | sed "s/localhost:7411/$plain/")
    try (var client = FramewireClient.builder("$tls").tlsCa(Path.of("$scratch/cert.pem")).compression(true).connect()) {
      client.open(Path.of("samples/radio.glb")).render(
          View.turntable(36, View.thumbnail(128)), frame -> frame.writeTo(Path.of("spin/" + frame.index() + ".png")));
      View view = View.thumbnail(8).withFormat(Format.WEBP);
      assert client.emptyScene().render(view).toImage().getWidth() == 8 : view;
      try (RenderStream stream = client.emptyScene().openStream(StreamOptions.of(view))) {
        assert stream.pixels().read().join().bytes().remaining() == 256;
      }
      assert client.capabilities().equals(client.capabilities());
      try {
        client.upload("empty.glb", new byte[0]);
        assert false;
      } catch (FramewireException.InvalidInput e) {
        assert e.getCause() == null : e;
      }
    }
  }
}
EOF
  mvn --batch-mode --quiet "-Dmaven.repo.local=$repository" compile dependency:build-classpath -Dmdep.outputFile=classpath
}

# run JVM_ARGUMENT...
run() {
  "$java" -ea -XX:TieredStopAtLevel=1 "$@"
  local frames=(spin/*.png) picture
  [ ${#frames[@]} = 36 ] || fail "the example left ${#frames[@]} frames of its turntable"
  for picture in thumbnail.png "${frames[@]}"; do is_picture "$picture"; done
  rm -r thumbnail.png spin
}

dependency() {
  echo "<dependency><groupId>$1</groupId><artifactId>$2</artifactId>${3:+<version>$3</version>}${4:-}</dependency>"
}

project plain '' ''
IFS=: read -ra jars <<<"$(<classpath)"
[ ${#jars[@]} -le 2 ] || fail "the SDK brings ${#jars[@]} jars"
run -cp "target/classes:$(<classpath)" example.Example

# Limiting the modules to those that the descriptors require shows that none is missing.
echo 'module example { requires dev.framewire.client; }' >src/main/java/module-info.java
"${java%java}javac" --module-path "$(<classpath)" -d module src/main/java/{module-info,example/Example}.java
run --module-path "module:$(<classpath)" --limit-modules example,jdk.crypto.ec --module example/example.Example

project boot \
  "$(dependency org.springframework.boot spring-boot-dependencies 3.4.5 '<type>pom</type><scope>import</scope>')" \
  "$(dependency io.netty netty-codec-http2)$(dependency io.grpc grpc-netty 1.63.0)$(dependency com.google.protobuf protobuf-java 3.21.12)"
grep -q 'netty-transport-4\.1\.' classpath || fail "Spring Boot's project does not have Netty 4.1"
run -cp "target/classes:$(<classpath)" example.Example
say "the SDK works"
