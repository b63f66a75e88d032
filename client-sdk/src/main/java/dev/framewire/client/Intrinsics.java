package dev.framewire.client;

import java.util.List;
import java.util.Optional;

/**
 * A pinhole camera's focal lengths and principal point, in pixels. As in OpenCV, the centre of the
 * top left pixel is at 0, 0.
 */
public record Intrinsics(double fx, double fy, double cx, double cy) {
  static Optional<Intrinsics> of(List<Double> numbers) {
    return numbers.size() == 4
        ? Optional.of(
            new Intrinsics(numbers.get(0), numbers.get(1), numbers.get(2), numbers.get(3)))
        : Optional.empty();
  }
}
