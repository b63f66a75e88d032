import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/**
 * Writes the package's third-party notices from the jars that it ships and their POMs.
 *
 * <p>{@code java Notices.java CLASSPATH_FILE LICENSES_FOLDER OUTPUT}
 */
final class Notices {
  private static final Pattern LEGAL = Pattern.compile("META-INF/[^/]*(LICENSE|NOTICE)[^/]*");
  private static final XPath XPATH = XPathFactory.newInstance().newXPath();

  /** A row of components.txt. */
  private record Component(String key, String name, String licence, String holders) {}

  private final Path folder;
  private final List<Component> components = new ArrayList<>();
  private final Set<String> sections = new TreeSet<>();
  private final Set<String> licences = new TreeSet<>();

  /** Each text that the jars carry, and the jars that carry it. */
  private final Map<String, Set<String>> texts = new LinkedHashMap<>();

  private Notices(Path folder) throws IOException {
    this.folder = folder;
    for (String line : Files.readAllLines(folder.resolve("components.txt"))) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] cells = line.split(" \\| ");
        components.add(new Component(cells[0], cells[1], cells[2], cells[3]));
      }
    }
  }

  public static void main(String[] args) throws Exception {
    var notices = new Notices(Path.of(args[1]));
    for (String entry : Files.readString(Path.of(args[0])).strip().split(":")) {
      Path jar = Path.of(entry);
      if (!jar.getFileName().toString().startsWith("framewire-")) {
        notices.add(jar);
      }
    }
    Files.writeString(Path.of(args[2]), notices.text());
  }

  private void add(Path jar) throws Exception {
    String name = jar.getFileName().toString();
    boolean carriesText = false;
    try (var zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".so")) {
          String library = Path.of(entry.getName()).getFileName().toString();
          sections.add("natives: " + library + credits(library, true));
        } else if (LEGAL.matcher(entry.getName()).matches()) {
          carriesText = true;
          String text = new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
          texts.computeIfAbsent(text.strip(), unused -> new TreeSet<>()).add(name);
        }
      }
    }
    // These jars are unpacked, and not shipped.
    if (!name.contains("-natives-")) {
      Pom pom = Pom.beside(jar);
      Set<String> declared = pom.licences();
      boolean apache = declared.stream().anyMatch(licence -> licence.contains("Apache"));
      sections.add(
          "lib: %s\n  From %s, under: %s%s"
              .formatted(
                  name,
                  pom.group(),
                  String.join("; ", declared),
                  credits(pom.group(), !apache && !carriesText)));
    }
  }

  private String credits(String key, boolean required) {
    var lines = new StringBuilder();
    for (Component component : components) {
      if (component.key().equals(key)) {
        licences.add(component.licence());
        lines.append(
            "\n  %s (%s): Copyright (c) %s"
                .formatted(component.name(), component.licence(), component.holders()));
      }
    }
    if (required && lines.isEmpty()) {
      throw new IllegalStateException("add " + key + " to " + folder.resolve("components.txt"));
    }
    return lines.toString();
  }

  private String text() throws IOException {
    var out =
        new StringBuilder(
            """
            Framewire is distributed with the software below. The Apache License 2.0 is in the file
            LICENSE. Other licences, and the notices that the libraries carry, follow the list.

            """);
    out.append(String.join("\n\n", sections));
    for (String licence : licences) {
      if (!licence.equals("Apache-2.0")) {
        out.append(heading(licence)).append(Files.readString(folder.resolve(licence + ".txt")));
      }
    }
    texts.forEach((text, jars) -> out.append(heading(String.join("\n", jars))).append(text));
    return out.append('\n').toString();
  }

  private static String heading(String title) {
    return "\n\n" + "=".repeat(96) + "\n" + title + "\n\n";
  }

  /** A POM in a local Maven repository. */
  private record Pom(Path file, Document xml) {
    static Pom beside(Path jar) throws Exception {
      try (Stream<Path> files = Files.list(jar.getParent())) {
        return read(files.filter(f -> f.toString().endsWith(".pom")).findFirst().orElseThrow());
      }
    }

    static Pom read(Path file) throws Exception {
      return new Pom(
          file, DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile()));
    }

    String group() throws Exception {
      return value("groupId").isEmpty() ? value("parent/groupId") : value("groupId");
    }

    /** Its own, or else those that it inherits. */
    Set<String> licences() throws Exception {
      var nodes =
          (NodeList) XPATH.evaluate("/project/licenses/license/name", xml, XPathConstants.NODESET);
      Set<String> names = new LinkedHashSet<>();
      for (int i = 0; i < nodes.getLength(); i++) {
        names.add(nodes.item(i).getTextContent().strip());
      }
      return names.isEmpty() ? parent().licences() : names;
    }

    private Pom parent() throws Exception {
      String artifact = value("parent/artifactId");
      String version = value("parent/version");
      if (artifact.isEmpty()) {
        throw new IllegalStateException(file + " names no licence");
      }
      Path repository = file.getParent().resolve("../".repeat(group().split("\\.").length + 2));
      String group = value("parent/groupId").replace('.', '/');
      return read(
          repository.resolve(Path.of(group, artifact, version, artifact + "-" + version + ".pom")));
    }

    private String value(String path) throws Exception {
      return XPATH.evaluate("/project/" + path, xml).strip();
    }
  }
}
