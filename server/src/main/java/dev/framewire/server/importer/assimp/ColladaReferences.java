package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.io.Encodings;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Takes the references that lead nowhere out of a COLLADA file, as one makes Assimp refuse it all.
 */
final class ColladaReferences {
  private static final Pattern ID = Pattern.compile("\\sid\\s*+=\\s*+[\"']([^\"']*+)");
  private static final Pattern REFERRER =
      Pattern.compile("<(instance_\\w++|input|channel|skeleton)(?=[\\s/>])([^<>]*+)>");
  private static final Pattern REFERENCE =
      Pattern.compile("\\s(?:url|target|source)\\s*+=\\s*+[\"']#?([^\"']*+)");

  private ColladaReferences() {}

  /** The text without the elements that hold such a reference. */
  static String withoutBroken(String text) {
    Set<String> ids = ID.matcher(text).results().map(id -> id.group(1)).collect(Collectors.toSet());
    var kept = new StringBuilder();
    int copied = 0;
    Matcher tag = REFERRER.matcher(text);
    while (tag.find(copied)) {
      int end = tag.end();
      boolean broken = isBroken(tag, text, ids);
      if (broken && !tag.group(2).endsWith("/")) {
        int close = text.indexOf("</" + tag.group(1), end);
        if (close < 0) {
          break;
        }
        end = Math.max(end, text.indexOf('>', close) + 1);
      }
      kept.append(text, copied, broken ? tag.start() : end);
      // An input's offset sets the stride of the index list, so only its reference goes.
      if (broken && tag.group(1).equals("input")) {
        kept.append(ignoredInput(tag.group(2)));
      }
      copied = end;
    }
    return kept.append(text, copied, text.length()).toString();
  }

  private static boolean isBroken(Matcher tag, String text, Set<String> ids) {
    if (tag.group(1).equals("skeleton")) {
      return tag.group(2).endsWith("/") || text.startsWith("<", tag.end());
    }
    Matcher reference = REFERENCE.matcher(tag.group(2));
    return reference.find()
        && !ids.contains(reference.group(1))
        && !ids.contains(Encodings.percentDecode(reference.group(1)));
  }

  private static String ignoredInput(String attributes) {
    Matcher offset = Pattern.compile("offset\\s*+=\\s*+[\"'][0-9]++[\"']").matcher(attributes);
    return offset.find()
        ? "<input semantic='UNUSED' source='#unused' " + offset.group() + "/>"
        : "";
  }
}
