package dev.framewire.client;

import dev.framewire.internal.ViewOptions;
import java.util.List;
import java.util.stream.DoubleStream;

/** Converts between the API's arrays and the protocol's lists. */
final class Numbers {
  private Numbers() {}

  static List<Double> list(double... numbers) {
    return DoubleStream.of(numbers).boxed().toList();
  }

  static double[] array(List<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** On the wire, no numbers would mean no matrix. */
  static List<Double> matrix(String name, double[] rows) {
    if (rows.length != 16) {
      throw ViewOptions.invalid(name, rows.length + " numbers", "16, row by row");
    }
    return list(rows);
  }
}
