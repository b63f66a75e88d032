package dev.framewire.client;

import java.security.Security;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * Gets current addresses for a DNS name. By default the JVM keeps an answer for 30 seconds and gRPC
 * for 30 more, and a rolling update can replace every replica in that time. The JVM's cache has no
 * way to drop an entry, but it tells letter case apart and DNS does not (RFC 4343). So lookups
 * cycle through spellings of the name, slowly enough that each has expired before it is used again.
 *
 * <p>An application that has set the JVM's cache time keeps that, and gets no other spelling.
 */
final class DnsSpellings {
  private static final long CYCLE_NANOS = TimeUnit.SECONDS.toNanos(32);

  /** Gives 16 spellings, and so a lookup every two seconds. */
  private static final int MAX_LETTERS = 4;

  private static final boolean DEFAULT_CACHE =
      Security.getProperty("networkaddress.cache.ttl") == null
          && System.getProperty("sun.net.inetaddr.ttl") == null;

  private DnsSpellings() {}

  /** False for a {@code HOST:PORT} with an IP address or {@code localhost}. */
  static boolean isDnsName(String authority) {
    return !authority.toLowerCase(Locale.ROOT).matches("(\\[.*]|[0-9.]+|localhost):[0-9]+");
  }

  /** Each bit of {@code spelling} swaps the case of one letter. */
  static String spell(String authority, int spelling) {
    char[] name = authority.toCharArray();
    for (int i = 0, bits = spelling; i < name.length; i++) {
      if (Character.isLetter(name[i])) {
        name[i] = (char) (name[i] ^ ((bits & 1) == 0 ? 0 : 'a' - 'A'));
        bits >>= 1;
      }
    }
    return new String(name);
  }

  static int next(String authority, int spelling) {
    return (spelling + 1) % count(authority);
  }

  /** The minimum time from one spelling to the next. */
  static long intervalNanos(String authority) {
    return isDnsName(authority) ? CYCLE_NANOS / (1 << letters(authority)) : Long.MAX_VALUE;
  }

  private static int count(String authority) {
    return DEFAULT_CACHE ? 1 << letters(authority) : 1;
  }

  private static int letters(String authority) {
    return (int) Math.min(MAX_LETTERS, authority.chars().filter(Character::isLetter).count());
  }
}
