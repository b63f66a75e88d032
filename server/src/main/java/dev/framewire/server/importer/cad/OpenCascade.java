package dev.framewire.server.importer.cad;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.reader.ModelInput;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs Open CASCADE's Tcl shell in a private folder. The script is fixed and the files are named by
 * number, so nothing that a client wrote is ever part of a command.
 */
final class OpenCascade {
  private static final String PROGRAM = "occt-draw";

  /**
   * A chord strays from its surface by under half a pixel of a 2048-pixel picture. The shell exits
   * with 0 whatever happens, so success is the output's final name.
   */
  private static final String SCRIPT =
      """
      pload MODELING XDE OCAF
      puts $::log loaded; flush $::log
      %s document [pwd]/files/%s
      XGetOneShape shape document
      puts $::log read; flush $::log
      lassign [bounding shape -finitePart] x0 y0 z0 x1 y1 z1
      incmesh shape [expr {hypot(hypot($x1 - $x0, $y1 - $y0), $z1 - $z0) / 6000}] -a 12
      WriteGltf document unfinished.glb -systemCoordSys Yup -mergeFaces -nodeNameFormat prodOrInst
      file rename unfinished.glb model.glb
      """;

  private final Path program;

  private OpenCascade(Path program) {
    this.program = program;
  }

  static @Nullable OpenCascade find() {
    return find(System.getenv().getOrDefault("PATH", "/usr/bin"));
  }

  private static @Nullable OpenCascade find(String searchPath) {
    return Arrays.stream(searchPath.split(File.pathSeparator))
        .map(folder -> Path.of(folder, PROGRAM))
        .filter(path -> path.isAbsolute() && Files.isExecutable(path))
        .findFirst()
        .map(OpenCascade::new)
        .orElse(null);
  }

  static OpenCascade require(String format) {
    return require(format, System.getenv().getOrDefault("PATH", "/usr/bin"));
  }

  static OpenCascade require(String format, String searchPath) {
    OpenCascade found = find(searchPath);
    if (found == null) {
      throw new Failure(
          Reason.UNSUPPORTED_FEATURE,
          format + " needs Open CASCADE, which the server lacks: install the package " + PROGRAM);
    }
    return found;
  }

  /** The name that the converter sees for a file. The first is the model. */
  static String fileName(int index) {
    return "part" + index + ".stp";
  }

  /** Returns a GLB in metres, with the file's own axes. */
  ByteBuffer convert(CadReader type, List<ByteBuffer> files, ModelInput input) {
    try {
      Path folder = Files.createTempDirectory("framewire-cad");
      try {
        // One folder down, so that even a reference to ".." stays in the private one.
        Path inner = Files.createDirectory(folder.resolve("files"));
        for (int i = 0; i < files.size(); i++) {
          try (FileChannel out =
              FileChannel.open(
                  inner.resolve(fileName(i)),
                  StandardOpenOption.CREATE_NEW,
                  StandardOpenOption.WRITE)) {
            for (ByteBuffer rest = files.get(i).duplicate(); rest.hasRemaining(); ) {
              out.write(rest);
            }
          }
        }
        return run(type, folder, input);
      } finally {
        delete(folder);
      }
    } catch (IOException e) {
      throw new Failure(
          Reason.IMPORT_FAILED, "the CAD converter's temporary folder cannot be used", e);
    }
  }

  private ByteBuffer run(CadReader type, Path folder, ModelInput input) throws IOException {
    String script = SCRIPT.formatted(type == CadReader.STEP ? "ReadStep" : "ReadIges", fileName(0));
    Files.writeString(folder.resolve("convert.tcl"), "set ::log [open progress w]\n" + script);
    linkPlugins(folder);
    ProcessBuilder command =
        new ProcessBuilder(program.toString(), "-b", "-f", "convert.tcl")
            .directory(folder.toFile())
            .redirectInput(new File("/dev/null"))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectErrorStream(true);
    input
        .children()
        .run(
            command,
            Map.of("LD_LIBRARY_PATH", folder.toString(), "HOME", folder.toString()),
            input.budget());
    Path output = folder.resolve("model.glb");
    if (!Files.exists(output)) {
      throw failure(folder.resolve("progress"), type, input);
    }
    try (FileChannel in = FileChannel.open(output)) {
      return input
          .budget()
          .bytes(in.size())
          .put(in.map(FileChannel.MapMode.READ_ONLY, 0, in.size()))
          .flip();
    }
  }

  private static Failure failure(Path progress, CadReader type, ModelInput input)
      throws IOException {
    List<String> steps = Files.exists(progress) ? Files.readAllLines(progress) : List.of();
    if (steps.isEmpty()) {
      return new Failure(
          Reason.IMPORT_FAILED,
          "Open CASCADE did not start: check the package " + PROGRAM + " on the server");
    }
    String name = "the " + type + " file " + Text.quote(input.name());
    return steps.contains("read")
        ? new Failure(Reason.NO_GEOMETRY, name + " has no surface that Open CASCADE can tessellate")
        : BadModel.because(name + " is damaged, or has no shape that Open CASCADE can read");
  }

  /** The shell loads its plug-ins by unversioned names, which only Debian's -dev packages have. */
  private void linkPlugins(Path folder) throws IOException {
    String machine = System.getProperty("os.arch").replace("amd64", "x86_64");
    Path libraries = program.toRealPath().resolveSibling("../lib/" + machine + "-linux-gnu");
    if (!Files.isDirectory(libraries)) {
      return;
    }
    try (DirectoryStream<Path> found = Files.newDirectoryStream(libraries, "libTK*.so.*")) {
      for (Path library : found) {
        Path link =
            folder.resolve(library.getFileName().toString().replaceFirst("\\.so\\..*", ".so"));
        if (!Files.isSymbolicLink(link)) {
          Files.createSymbolicLink(link, library);
        }
      }
    }
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
