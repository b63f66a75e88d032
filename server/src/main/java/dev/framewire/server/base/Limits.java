package dev.framewire.server.base;

import java.util.Arrays;

/** A value for each {@link Limit}. Immutable. */
public final class Limits {
  public static final Limits DEFAULT =
      new Limits(Arrays.stream(Limit.values()).mapToLong(Limit::defaultValue).toArray());

  private final long[] values;

  private Limits(long[] values) {
    this.values = values;
  }

  public long get(Limit limit) {
    return values[limit.ordinal()];
  }

  public Limits with(Limit limit, long value) {
    if (value < 1) {
      throw Failure.invalid(limit.flag(), value, "1 or more");
    }
    long[] changed = values.clone();
    changed[limit.ordinal()] = value;
    return new Limits(changed);
  }

  /**
   * Refuses a value over the limit. A negative one is taken as unsigned, or as an overflow.
   *
   * @param what names the value for the client, such as {@code triangles}
   */
  public void check(Limit limit, long value, String what) {
    if (value < 0 || value > get(limit)) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          what,
          Long.toUnsignedString(value),
          "at most " + get(limit) + ", the server's --" + limit.flag());
    }
  }
}
