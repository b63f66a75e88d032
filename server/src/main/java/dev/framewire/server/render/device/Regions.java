package dev.framewire.server.render.device;

import dev.framewire.server.base.Region;

/** Arithmetic on rectangles. One with no width or no height is empty. */
public final class Regions {
  public static final Region EMPTY = Region.of(0, 0);

  private Regions() {}

  public static boolean isEmpty(Region region) {
    return region.width() <= 0 || region.height() <= 0;
  }

  public static boolean overlap(Region a, Region b) {
    return !isEmpty(intersection(a, b));
  }

  public static long pixels(Region region) {
    return (long) region.width() * region.height();
  }

  public static Region grow(Region region, int margin) {
    return isEmpty(region)
        ? EMPTY
        : new Region(
            region.x() - margin,
            region.y() - margin,
            region.width() + 2 * margin,
            region.height() + 2 * margin);
  }

  /** The region as seen from the corner of another. */
  public static Region within(Region region, Region outer) {
    return new Region(
        region.x() - outer.x(), region.y() - outer.y(), region.width(), region.height());
  }

  public static Region union(Region a, Region b) {
    if (isEmpty(a) || isEmpty(b)) {
      return isEmpty(a) ? b : a;
    }
    return between(
        Math.min(a.x(), b.x()),
        Math.min(a.y(), b.y()),
        Math.max(right(a), right(b)),
        Math.max(bottom(a), bottom(b)));
  }

  public static Region intersection(Region a, Region b) {
    return between(
        Math.max(a.x(), b.x()),
        Math.max(a.y(), b.y()),
        Math.min(right(a), right(b)),
        Math.min(bottom(a), bottom(b)));
  }

  /**
   * Moves the corner out to even pixels, so that every tile takes derivatives in the same pairs.
   */
  public static Region evenCornered(Region region) {
    return between(region.x() & ~1, region.y() & ~1, right(region), bottom(region));
  }

  private static Region between(int left, int top, long right, long bottom) {
    return right <= left || bottom <= top
        ? EMPTY
        : new Region(left, top, (int) (right - left), (int) (bottom - top));
  }

  private static long right(Region region) {
    return (long) region.x() + region.width();
  }

  private static long bottom(Region region) {
    return (long) region.y() + region.height();
  }
}
