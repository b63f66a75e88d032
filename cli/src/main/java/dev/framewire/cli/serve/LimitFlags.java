package dev.framewire.cli.serve;

import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Text;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** A flag for each of the server's limits. */
public final class LimitFlags {
  private static final Pattern AMOUNT =
      Pattern.compile("([0-9]{1,18}) ?(?:([KMGT])(I)?)?(B)?", Pattern.CASE_INSENSITIVE);

  private LimitFlags() {}

  static void addTo(CommandSpec spec) {
    for (Limit limit : Limit.values()) {
      boolean bytes = limit.unit() == Limit.Unit.BYTES;
      String description = limit.description();
      spec.addOption(
          OptionSpec.builder("--" + limit.flag())
              .type(Long.class)
              .converters(text -> parse(text, limit.unit()))
              .paramLabel(bytes ? "SIZE" : "N")
              .description(
                  description.substring(0, description.length() - 1) + " (" + show(limit) + ").")
              .build());
    }
  }

  /** The limits that were given. */
  static Map<Limit, Long> read(CommandSpec spec) {
    Map<Limit, Long> given = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.values()) {
      Long value = spec.findOption(limit.flag()).getValue();
      if (value != null) {
        given.put(limit, value);
      }
    }
    return given;
  }

  /** A whole number. A size may end as in Kubernetes: M is a million, and Mi is 1024 x 1024. */
  public static long parse(String text, Limit.Unit unit) {
    Matcher amount = AMOUNT.matcher(text.strip());
    boolean bytes = unit == Limit.Unit.BYTES;
    if (amount.matches() && (bytes || amount.end(1) == amount.end())) {
      int power =
          amount.group(2) == null
              ? 0
              : 1 + "KMGT".indexOf(amount.group(2).toUpperCase(Locale.ROOT));
      long scale = (long) Math.pow(amount.group(3) == null ? 1000 : 1024, power);
      long number = Long.parseLong(amount.group(1));
      if (number > 0 && number <= Long.MAX_VALUE / 4 / scale) {
        return number * scale;
      }
    }
    throw new TypeConversionException(
        Text.quote(text)
            + " (expected: "
            + (bytes ? "a size such as 512MiB" : "a whole number from 1")
            + ")");
  }

  /** The default, as the help gives it. */
  public static String show(Limit limit) {
    long value = limit.defaultValue();
    long mebibytes = (value + (1 << 19)) >> 20;
    if (limit.unit() != Limit.Unit.BYTES) {
      return Long.toString(value);
    }
    return mebibytes % 1024 == 0 ? mebibytes / 1024 + "GiB" : mebibytes + "MiB";
  }
}
