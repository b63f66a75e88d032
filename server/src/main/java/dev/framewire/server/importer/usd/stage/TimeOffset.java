package dev.framewire.server.importer.usd.stage;

/** Takes a layer's time codes to those of the layer that uses it. */
record TimeOffset(double offset, double scale) {
  static final TimeOffset NONE = new TimeOffset(0, 1);

  /** An offset that cannot be undone is ignored. */
  static TimeOffset between(Layer user, Layer used, double offset, double scale) {
    boolean valid = Double.isFinite(offset) && Double.isFinite(scale) && scale != 0;
    double rates = user.timeCodesPerSecond() / used.timeCodesPerSecond();
    return valid ? new TimeOffset(offset, scale * rates) : new TimeOffset(0, rates);
  }

  TimeOffset after(TimeOffset inner) {
    return new TimeOffset(apply(inner.offset), scale * inner.scale);
  }

  double apply(double time) {
    return offset + scale * time;
  }

  double undo(double time) {
    return (time - offset) / scale;
  }
}
