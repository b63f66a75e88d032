package dev.framewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.cli.console.Problem;
import dev.framewire.cli.console.Spelling;
import dev.framewire.cli.console.Terminal;
import dev.framewire.cli.doctor.DoctorCommand;
import dev.framewire.cli.render.InspectCommand;
import dev.framewire.cli.render.RenderCommand;
import dev.framewire.cli.render.SignCommand;
import dev.framewire.cli.serve.ServeCommand;
import dev.framewire.cli.session.WarmUp;
import dev.framewire.internal.EventLoops;
import dev.framewire.internal.Version;
import dev.framewire.server.base.Text;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs one subcommand. Exit codes: 0 done, 1 some work failed, 2 wrong usage. */
@Command(
    name = "framewire",
    versionProvider = Main.Release.class,
    synopsisSubcommandLabel = "COMMAND",
    description = "Renders 3D models to pictures, here or on a farm.",
    footerHeading = "%nExamples:%n",
    footer = {"  framewire render chair.glb -o chair.png", "  framewire render --help"})
public final class Main {

  private static final List<String> SUBCOMMANDS =
      List.of("render", "inspect", "sign", "serve", "doctor", "completion");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the release.")
  boolean version;

  private Main() {}

  /** The entry point. */
  public static void main(String[] args) {
    WarmUp.start(args);
    int code = run(utf8(System.out), utf8(System.err), args);
    EventLoops.stopAll();
    System.exit(code);
  }

  /** Runs a command line, and returns its exit code. Subcommands print to their spec's writers. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    // Reading a subcommand's annotations takes time, so only the one that is named is built.
    boolean named = args.length > 0 && SUBCOMMANDS.contains(args[0]);
    int code =
        commandLine(named ? List.of(args[0]) : SUBCOMMANDS)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setUsageHelpLongOptionsMaxWidth(28)
            .setUsageHelpWidth(100)
            .setParameterExceptionHandler((error, unused) -> wrongUsage(error))
            .setExecutionExceptionHandler((error, command, unused) -> failed(error, command))
            .execute(args);
    out.flush();
    err.flush();
    return code;
  }

  /** The command with all its subcommands. */
  static CommandLine commandLine() {
    return commandLine(SUBCOMMANDS);
  }

  private static CommandLine commandLine(List<String> subcommands) {
    var command = new CommandLine(new Main());
    for (String name : subcommands) {
      command.addSubcommand(name, subcommand(name));
    }
    return command;
  }

  private static Object subcommand(String name) {
    return switch (name) {
      case "render" -> RenderCommand.create();
      case "inspect" -> InspectCommand.create();
      case "sign" -> SignCommand.create();
      case "serve" -> ServeCommand.create();
      case "doctor" -> new DoctorCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static int wrongUsage(ParameterException error) {
    CommandSpec spec = error.getCommandLine().getCommandSpec();
    PrintWriter err = error.getCommandLine().getErr();
    String message = String.valueOf(error.getMessage());
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0).split("=", 2)[0];
      boolean flag = word.startsWith("-");
      String kind =
          flag
              ? "unknown option "
              : spec.parent() == null ? "unknown command " : "unexpected argument ";
      message =
          kind
              + Text.quote(word)
              + Spelling.suggest(
                  word, flag ? spec.optionsMap().keySet() : spec.subcommands().keySet());
    } else if (spec.parent() == null) {
      error.getCommandLine().usage(err);
      return ExitCode.USAGE;
    }
    err.println("framewire: " + Terminal.printable(message));
    err.println("Try '" + spec.qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  private static int failed(Exception error, CommandLine command) {
    command.getErr().println("framewire: " + Terminal.printable(Problem.of(error).message()));
    return ExitCode.SOFTWARE;
  }

  /** JSON is UTF-8 whatever the locale. */
  private static PrintWriter utf8(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
  }

  /** Answers {@code --version}. */
  static final class Release implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"framewire " + Version.get()};
    }
  }
}
