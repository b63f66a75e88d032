package dev.framewire.server.scene;

/** A position in the scene's units. */
public record Point(double x, double y, double z) {
  public boolean isFinite() {
    return Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(z);
  }

  @Override
  public String toString() {
    return x + "," + y + "," + z;
  }
}
