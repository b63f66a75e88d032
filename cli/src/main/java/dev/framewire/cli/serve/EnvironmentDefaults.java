package dev.framewire.cli.serve;

import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Takes a flag that is not given from its {@code FRAMEWIRE_*} variable. */
public record EnvironmentDefaults(Map<String, String> environment)
    implements IDefaultValueProvider {
  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp()) {
      return null;
    }
    String flag = option.longestName().substring(2);
    String value = environment.get("FRAMEWIRE_" + flag.toUpperCase(Locale.ROOT).replace('-', '_'));
    // Kubernetes sets FRAMEWIRE_PORT to a URL in every pod beside a Service named framewire.
    if (value == null || value.isBlank() || value.startsWith("tcp://")) {
      return null;
    }
    if (!option.typeInfo().isBoolean()) {
      return value;
    }
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "1", "yes", "on" -> "true";
      case "0", "no", "off" -> "false";
      default -> value;
    };
  }
}
