package dev.framewire.cli.console;

import java.util.Collection;
import java.util.Locale;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
  private static final int MAX_LENGTH = 64;

  private Spelling() {}

  /** Reads as {@code ; did you mean --size?}, or is empty if no name is near. */
  public static String suggest(String typed, Collection<String> names) {
    String word = bare(typed);
    if (word.isEmpty() || word.length() > MAX_LENGTH) {
      return "";
    }
    String best = "";
    int bestDistance = Math.max(1, word.length() / 3) + 1;
    for (String name : names) {
      String known = bare(name);
      int distance =
          Math.min(
              distance(word, known), word.length() > 2 && known.startsWith(word) ? 1 : MAX_LENGTH);
      if (distance < bestDistance && known.length() > 1) {
        bestDistance = distance;
        best = "; did you mean " + name + "?";
      }
    }
    return best;
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
  }

  /** The edit distance, where swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
