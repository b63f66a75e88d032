package dev.framewire.server.importer.assimp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.framewire.server.importer.io.Bytes;
import java.nio.ByteBuffer;
import java.util.Map;
import org.lwjgl.assimp.AIMetaData;
import org.lwjgl.assimp.AIMetaDataEntry;
import org.lwjgl.assimp.AINode;
import org.lwjgl.assimp.Assimp;

/**
 * Edits an FBX file in place so that Assimp passes on two properties that it would drop. It hands
 * over only those that it has not used itself, and only if it knows their type. No edit changes a
 * length, so the offsets in a binary file stay right.
 */
final class FbxProperties {
  /**
   * The material key under which the emissive factor arrives, no longer multiplied into the colour.
   */
  static final String EMISSIVE_FACTOR = "$raw.EmissiveAmount";

  private static final Map<String, String> EDITS =
      Map.of(
          "\"Visibility\", \"Visibility\"", "\"Visibility\", \"Number\"    ",
          "\"Visibility\",\"Visibility\"", "\"Visibility\",\"Number\"    ",
          "VisibilityS\n\0\0\0VisibilityS\0\0\0\0", "VisibilityS\6\0\0\0NumberS\4\0\0\0    ",
          "\"EmissiveFactor\",", "\"EmissiveAmount\",",
          "EmissiveFactorS\6\0\0\0", "EmissiveAmountS\6\0\0\0");

  private FbxProperties() {}

  static void expose(ByteBuffer file) {
    EDITS.forEach(
        (from, to) -> {
          for (int at = Bytes.indexOf(file, from, 0);
              at >= 0;
              at = Bytes.indexOf(file, from, at + 1)) {
            file.put(at, to.getBytes(US_ASCII));
          }
        });
  }

  static boolean isVisible(AINode node) {
    AIMetaData data = node.mMetadata();
    for (int i = 0; data != null && i < data.mNumProperties(); i++) {
      String key = AssimpImport.text(data.mKeys().get(i));
      AIMetaDataEntry entry = data.mValues().get(i);
      if (key.equals("Visibility") || key.equals("Show")) {
        boolean zero =
            switch (entry.mType()) {
              case Assimp.AI_BOOL -> entry.mData(1).get(0) == 0;
              case Assimp.AI_FLOAT, Assimp.AI_INT32 -> entry.mData(4).getInt(0) == 0;
              default -> false;
            };
        if (zero) {
          return false;
        }
      }
    }
    return true;
  }
}
