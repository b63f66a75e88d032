package dev.framewire.cli.render;

import dev.framewire.client.FramewireException;
import dev.framewire.client.LinkSigner;
import dev.framewire.internal.ViewOptions;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code framewire sign}. */
@Command(
    name = "sign",
    sortOptions = false,
    customSynopsis = "framewire sign [OPTIONS] NAME/PATH... --url-key-file FILE",
    description = "Print an expiring link to each model's picture, with these render options.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  framewire sign shop/chair.glb --url-key-file keys --size 256 --format webp",
      "  framewire sign shop/chair.glb --url-key-file keys --viewer --base-url https://r.example.com"
    })
public final class SignCommand implements Runnable {
  @Spec
  @SuppressWarnings("NullAway.Init")
  CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "NAME/PATH",
      description = "Models in the server's sources.")
  List<String> models = new ArrayList<>();

  @Option(
      names = "--url-key-file",
      order = 1,
      defaultValue = "${env:FRAMEWIRE_URL_KEY_FILE}",
      paramLabel = "FILE",
      description = "The server's key file, whose first key signs (FRAMEWIRE_URL_KEY_FILE).")
  @Nullable Path keyFile;

  @Option(
      names = "--base-url",
      order = 2,
      paramLabel = "URL",
      description = "Where visitors reach the server's HTTP port (http://127.0.0.1:7412).")
  String baseUrl = "http://127.0.0.1:7412";

  @Option(
      names = "--expires-in",
      order = 3,
      paramLabel = "SECONDS",
      description = "How long the link works (3600).")
  @Nullable String expiresIn;

  @Option(
      names = "--expires",
      order = 4,
      paramLabel = "UNIX_SECONDS",
      description = "When it stops working, in place of --expires-in.")
  @Nullable Long expires;

  @Option(names = "--viewer", order = 5, description = "Make a link for a <framewire-viewer>.")
  boolean viewer;

  @Option(names = "--inspect", order = 6, description = "Make a link to the model's description.")
  boolean inspect;

  public static CommandSpec create() {
    return JobFlags.add(
        new SignCommand(),
        JobOptions.all().stream().filter(option -> !option.equals(JobOptions.ASSET_ROOT)).toList());
  }

  @Override
  public void run() {
    // A bad value is refused now, and not when a visitor follows the link.
    JobFlags.read(spec);
    Map<String, String> options = JobFlags.given(spec);
    try {
      if (keyFile == null) {
        throw new IllegalArgumentException("give --url-key-file FILE");
      } else if (viewer && inspect) {
        throw new IllegalArgumentException("give --viewer or --inspect, but not both");
      }
      LinkSigner signer = LinkSigner.of(baseUrl, keyFile);
      Instant expiry = expiry();
      List<URI> links =
          models.stream()
              .map(
                  model ->
                      viewer
                          ? signer.viewer(model, options, expiry)
                          : inspect
                              ? signer.inspect(model, options, expiry)
                              : signer.render(model, options, expiry))
              .toList();
      links.forEach(spec.commandLine().getOut()::println);
    } catch (IllegalArgumentException | FramewireException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  private Instant expiry() {
    if (expires == null) {
      return Instant.now()
          .plusSeconds(
              expiresIn == null
                  ? 3600
                  : ViewOptions.integer("--expires-in", expiresIn, 1, Integer.MAX_VALUE));
    } else if (expiresIn != null) {
      throw new IllegalArgumentException("give --expires or --expires-in, but not both");
    } else if (expires < 1_000_000_000L || expires > 100_000_000_000L) {
      throw ViewOptions.invalid(
          "--expires",
          expires.toString(),
          "seconds since 1970; for seconds from now, use --expires-in");
    }
    return Instant.ofEpochSecond(expires);
  }
}
