package dev.framewire.server.importer.usd.stage;

import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.usd.layer.Spec;

/** A parsed file, and the files among which its assets are found. */
public record Layer(String name, Spec root, SideFiles files) {
  private static final double DEFAULT_RATE = 24;

  public double timeCodesPerSecond() {
    double rate = root.number("timeCodesPerSecond", root.number("framesPerSecond", DEFAULT_RATE));
    return rate > 0 && Double.isFinite(rate) ? rate : DEFAULT_RATE;
  }
}
