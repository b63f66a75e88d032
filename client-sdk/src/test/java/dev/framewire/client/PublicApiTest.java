package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the SDK's public signatures against {@code client-sdk/api.txt}. After adding to the API on
 * purpose, copy {@code client-sdk/target/api.txt} over that file. No line may ever be taken out.
 */
class PublicApiTest {
  private static final String PACKAGE = "dev.framewire.client.";
  private static final Path MODULE = Path.of(System.getProperty("framewire.root"), "client-sdk");

  @Test
  void signaturesAreTheCommittedOnes() throws Exception {
    List<String> actual = signatures();
    Files.write(Files.createDirectories(MODULE.resolve("target")).resolve("api.txt"), actual);
    List<String> committed = Files.readAllLines(MODULE.resolve("api.txt"));
    assertThat(actual).as("signatures that users may depend on").containsAll(committed);
    assertThat(committed)
        .as("api.txt, which target/api.txt replaces if the additions are meant")
        .containsAll(actual);
  }

  @Test
  void noSignatureShowsProtobufOrGrpc() throws Exception {
    assertThat(signatures())
        .noneMatch(
            line ->
                line.matches(
                    ".*(io\\.grpc|com\\.google|io\\.netty|dev\\.framewire\\.(v1|internal)).*"));
  }

  @Test
  void everyReasonOfTheProtocolHasItsOwnName() {
    for (var reason : dev.framewire.v1.Reason.getDescriptor().getValues()) {
      String expected = reason.getNumber() == 0 ? "REASON_UNKNOWN" : reason.getName();
      assertThat("REASON_" + Errors.reason(reason.getName())).isEqualTo(expected);
    }
  }

  private static List<String> signatures() throws IOException, ClassNotFoundException {
    var types = new TreeMap<String, Class<?>>();
    try (Stream<Path> files = Files.list(MODULE.resolve("src/main/java/dev/framewire/client"))) {
      for (Path file : files.filter(file -> !file.endsWith("package-info.java")).toList()) {
        String name = file.getFileName().toString().replace(".java", "");
        collect(Class.forName(PACKAGE + name, false, Scene.class.getClassLoader()), types);
      }
    }
    var lines = new ArrayList<String>();
    types.values().stream()
        .filter(PublicApiTest::isExposed)
        .forEach(type -> lines.addAll(describe(type)));
    return lines.stream().map(line -> line.replace(PACKAGE, "").replace("java.lang.", "")).toList();
  }

  private static void collect(Class<?> type, Map<String, Class<?>> types) {
    types.put(type.getName() + ".class", type);
    Stream.of(type.getDeclaredClasses()).forEach(nested -> collect(nested, types));
  }

  private static boolean isExposed(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isExposed(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static List<String> describe(Class<?> type) {
    var members = new TreeSet<String>();
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field.getModifiers())) {
        members.add(field.toGenericString());
      }
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor.getModifiers())) {
        members.add(constructor.toGenericString());
      }
    }
    for (Method method : type.getDeclaredMethods()) {
      if (isVisible(method.getModifiers()) && !method.isSynthetic()) {
        members.add(method.toGenericString().replace("synchronized ", ""));
      }
    }
    String parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(Type::getTypeName)
            .collect(Collectors.joining(", "));
    // Newer Java releases print "sealed" here, and older ones do not.
    var lines =
        new ArrayList<>(
            List.of(
                (type.toGenericString().replaceAll("(non-)?sealed ", "") + " : " + parents)
                    .strip()));
    members.forEach(member -> lines.add("  " + member));
    return lines;
  }
}
