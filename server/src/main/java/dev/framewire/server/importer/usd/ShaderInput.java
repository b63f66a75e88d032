package dev.framewire.server.importer.usd;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.importer.usd.stage.Property;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What feeds an input of a shading network, once node graphs and interfaces have been passed.
 *
 * @param shader null if the input is only a value
 * @param output the shader's, without its namespace
 * @param value the last one on the way
 */
record ShaderInput(@Nullable Prim shader, String output, Property value) {
  private static final int MAX_CONNECTIONS = 64;

  static ShaderInput of(Prim prim, String input) {
    return follow(prim, "inputs:" + input);
  }

  static ShaderInput follow(Prim prim, String attribute) {
    Property property = prim.get(attribute);
    Property value = property;
    for (int i = 0; i < MAX_CONNECTIONS; i++) {
      List<String> targets = property.targets();
      String[] parts = targets.isEmpty() ? new String[0] : targets.get(0).split("\\.", 2);
      Prim next = parts.length == 2 ? prim.find(parts[0]) : null;
      if (next == null) {
        return new ShaderInput(null, "", value);
      } else if (parts[1].startsWith("outputs:") && next.type().equals("Shader")) {
        return new ShaderInput(next, parts[1].substring("outputs:".length()), value);
      }
      property = next.get(parts[1]);
      value = property.hasValue() ? property : value;
    }
    throw BadModel.because(
        "the shader connections of " + Text.quote(prim.path()) + " form a cycle");
  }

  /** The shader's id. MaterialX's copies of USD's own nodes get the same ids as those. */
  String id() {
    return shader == null ? "" : shader.get("info:id").text("").replaceFirst("^ND_(?=Usd)", "");
  }

  /** The primvar that a reader node reads, or empty if this is none. */
  String primvar() {
    return shader != null && id().startsWith("UsdPrimvarReader")
        ? "primvars:" + of(shader, "varname").value().text("st")
        : "";
  }
}
