package dev.framewire.server.codec;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Shrinks rows of floats to any smaller size. A texel counts by the area that it shares with each
 * new one, so nothing is dropped or shifted when a side does not divide.
 */
public final class AreaFilter {
  private final int channels;
  private final int height;
  private final int newHeight;
  private final Consumer<float[]> next;

  /** For each column, the first new column that it touches, and its weight in that one. */
  private final int[] columns;

  private final float[] weights;
  private final float columnWeight;
  private final float[] narrow;
  private final float[] sum;
  private long y;

  public AreaFilter(
      int channels, int width, int height, int newWidth, int newHeight, Consumer<float[]> next) {
    this.channels = channels;
    this.height = height;
    this.newHeight = newHeight;
    this.next = next;
    columns = new int[width];
    weights = new float[width];
    columnWeight = (float) newWidth / width;
    for (int x = 0; x < width; x++) {
      columns[x] = (int) ((long) x * newWidth / width) * channels;
      weights[x] = (float) Math.min(newWidth, width - (long) x * newWidth % width) / width;
    }
    narrow = new float[(newWidth + 1) * channels];
    sum = new float[newWidth * channels];
  }

  public void accept(float[] row) {
    Arrays.fill(narrow, 0);
    for (int x = 0; x < columns.length; x++) {
      add(row, x * channels, columns[x], weights[x]);
      if (weights[x] < columnWeight) {
        add(row, x * channels, columns[x] + channels, columnWeight - weights[x]);
      }
    }
    long room = height - y++ * newHeight % height;
    addRow(Math.min(room, newHeight));
    if (room <= newHeight) {
      next.accept(sum);
      Arrays.fill(sum, 0);
      addRow(newHeight - room);
    }
  }

  private void add(float[] row, int from, int to, float weight) {
    narrow[to] += row[from] * weight;
    narrow[to + 1] += row[from + 1] * weight;
    narrow[to + 2] += row[from + 2] * weight;
    if (channels == 4) {
      narrow[to + 3] += row[from + 3] * weight;
    }
  }

  private void addRow(long share) {
    float weight = (float) share / height;
    for (int i = 0; i < sum.length; i++) {
      sum[i] += narrow[i] * weight;
    }
  }
}
