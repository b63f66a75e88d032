package dev.framewire.server.render.pass;

import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.View;

/** Views for tests. */
final class Views {
  static final View SMALL = View.DEFAULT.withSize(96, 96);

  /** From +Z, in parallel, four units high and with no tone mapping. */
  static final View FLAT =
      with(
          SMALL.withCamera(new Camera(0, 90, 2.0, new Point(0, 0, 0), 90, true, false, "")),
          View.ToneMapping.NONE,
          false,
          false);

  private Views() {}

  static View with(View view, View.ToneMapping toneMapping, boolean skybox, boolean shadow) {
    return view.with(
        changed -> {
          changed.skybox = skybox;
          changed.toneMapping = toneMapping;
          changed.shadow = shadow;
        });
  }
}
