package dev.framewire.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Standard error: lines for people, and below them a progress bar on a terminal. Thread-safe. */
public final class Terminal implements AutoCloseable {
  private static final String ERASE = "\r\033[K";
  private static final int BAR_WIDTH = 72;
  private static final int BAR_MILLIS = 200;

  private final PrintWriter err;
  private final @Nullable ProgressBar bar;
  private String drawn = "";
  private boolean closed;

  /** Shows a bar for that many pictures, if there are several and someone is watching. */
  public Terminal(PrintWriter err, long pictures) {
    this.err = err;
    bar =
        pictures > 1 && isTerminal(2) && !"dumb".equals(System.getenv("TERM"))
            ? new ProgressBarBuilder()
                .setTaskName("Rendering")
                .setInitialMax(pictures)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(BAR_MILLIS)
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, BAR_WIDTH))
                .build()
            : null;
  }

  /** The text without what could forge a line or drive a terminal. Unlike a name, it is not cut. */
  public static String printable(String text) {
    var clean = new StringBuilder(text);
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        clean.setCharAt(i, '?');
      }
    }
    return clean.toString();
  }

  /** Prints a line to either stream, which may both be this terminal, above the bar. */
  public synchronized void print(PrintWriter stream, String line) {
    if (!drawn.isEmpty()) {
      err.print(ERASE);
      err.flush();
    }
    stream.println(line);
    stream.flush();
    err.print(drawn);
    err.flush();
  }

  public void advance(int pictures) {
    if (bar != null) {
      bar.stepBy(pictures);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      synchronized (this) {
        draw("");
        closed = true;
      }
    }
  }

  private synchronized void draw(String text) {
    if (!closed) {
      drawn = text;
      err.print(ERASE + text);
      err.flush();
    }
  }

  /** Asks about one file descriptor, which {@link System#console} cannot. */
  public static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return false;
    }
  }
}
