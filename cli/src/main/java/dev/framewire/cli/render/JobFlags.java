package dev.framewire.cli.render;

import dev.framewire.internal.ViewOptions;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Makes flags of the render options, so that the table is their only definition. */
final class JobFlags {
  private static final int HELP_ORDER = 20;

  private JobFlags() {}

  /** The command, with a flag for each of the options. */
  static CommandSpec add(Object command, List<ViewOptions.Option> options) {
    CommandSpec spec = CommandSpec.forAnnotatedObject(command);
    for (ViewOptions.Option option : options) {
      OptionSpec.Builder flag =
          OptionSpec.builder("--" + option.name())
              .description(option.help())
              .order(HELP_ORDER + spec.options().size())
              .userObject(option);
      if (option.label().isEmpty()) {
        flag.type(boolean.class).initialValue(false);
      } else {
        boolean file = option.label().equals("FILE") || option.label().equals("DIR");
        flag.paramLabel(option.label()).type(file ? File.class : String.class);
        if (option.label().contains("|")) {
          flag.completionCandidates(List.of(option.label().split("\\|")));
        }
      }
      spec.addOption(flag.build());
    }
    return spec;
  }

  /** The options that the parsed command line gives. */
  static JobOptions read(CommandSpec spec) {
    JobOptions options = JobOptions.defaults();
    for (Map.Entry<String, String> flag : given(spec).entrySet()) {
      try {
        options = options.with(flag.getKey(), flag.getValue());
      } catch (IllegalArgumentException e) {
        throw new ParameterException(spec.commandLine(), "--" + e.getMessage(), e);
      }
    }
    return options;
  }

  /** The same as text, by name, in the order of their last use. */
  static Map<String, String> given(CommandSpec spec) {
    var given = new LinkedHashMap<String, String>();
    for (OptionSpec flag : spec.commandLine().getParseResult().matchedOptions()) {
      if (flag.userObject() instanceof ViewOptions.Option option) {
        List<String> typed = flag.originalStringValues();
        given.remove(option.name());
        given.put(
            option.name(),
            flag.type() == File.class
                ? typed.get(typed.size() - 1)
                : flag.<Object>getValue().toString());
      }
    }
    return given;
  }
}
