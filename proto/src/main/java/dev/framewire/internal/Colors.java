package dev.framewire.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Colours as users write them. */
public final class Colors {
  private Colors() {}

  /**
   * Reads {@code #rrggbb}, {@code #rgb}, {@code white} or {@code black} as 0xRRGGBB, or gives -1.
   */
  public static int parse(String text) {
    String color = text.strip().toLowerCase(Locale.ROOT);
    // A shell takes # for a comment and a URL for a fragment, so it may be left out.
    String digits =
        switch (color) {
          case "white" -> "ffffff";
          case "black" -> "000000";
          default -> color.startsWith("#") ? color.substring(1) : color;
        };
    if (digits.matches("[0-9a-f]{3}")) {
      digits = digits.replaceAll("[0-9a-f]", "$0$0");
    }
    return digits.matches("[0-9a-f]{6}") ? Integer.parseInt(digits, 16) : -1;
  }

  /** The linear red, green and blue of an sRGB colour, by IEC 61966-2-1. */
  public static List<Double> linear(int rgb) {
    return Stream.of(16, 8, 0)
        .map(shift -> (rgb >> shift & 255) / 255.0)
        .map(value -> value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4))
        .toList();
  }
}
