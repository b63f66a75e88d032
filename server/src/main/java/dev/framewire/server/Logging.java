package dev.framewire.server;

import com.google.gson.JsonObject;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.ConsoleHandler;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** Sends the process's logs to standard error, one record to a line. */
public final class Logging {
  /** Kept here, because the logging system forgets the level of a logger that nobody holds. */
  private static final Logger OWN = Logger.getLogger("dev.framewire");

  /** How a record is written. */
  public enum Format {
    TEXT,
    JSON
  }

  /** The least that is worth a line. */
  public enum Threshold {
    DEBUG,
    INFO,
    WARN,
    ERROR
  }

  private Logging() {}

  /** For an embedded server: only warnings and errors, in the manner of a command's messages. */
  public static void quiet() {
    install(Level.WARNING, record -> "framewire: " + oneLine(record.getMessage()) + trace(record));
  }

  public static void configure(Format format, Threshold threshold) {
    Level level =
        switch (threshold) {
          case DEBUG -> Level.FINE;
          case INFO -> Level.INFO;
          case WARN -> Level.WARNING;
          case ERROR -> Level.SEVERE;
        };
    install(level, format == Format.JSON ? Logging::json : Logging::text);
  }

  static String text(LogRecord record) {
    String request = MDC.get("request");
    return record.getInstant().truncatedTo(java.time.temporal.ChronoUnit.MILLIS)
        + " "
        + threshold(record)
        + (request == null ? " " : " [" + request + "] ")
        + oneLine(record.getMessage())
        + trace(record);
  }

  static String json(LogRecord record) {
    var line = new JsonObject();
    line.addProperty("time", record.getInstant().toString());
    line.addProperty("level", threshold(record).name());
    line.addProperty("message", record.getMessage());
    Optional.ofNullable(MDC.get("request")).ifPresent(id -> line.addProperty("request_id", id));
    if (record.getThrown() != null) {
      line.addProperty("trace", trace(record).strip());
    }
    return line.toString();
  }

  private static void install(Level level, Function<LogRecord, String> line) {
    var handler = new ConsoleHandler();
    handler.setLevel(Level.ALL);
    handler.setFilter(record -> !isPartingClient(record));
    handler.setFormatter(
        new Formatter() {
          @Override
          public String format(LogRecord record) {
            return line.apply(record) + "\n";
          }
        });
    Logger root = Logger.getLogger("");
    Arrays.stream(root.getHandlers()).forEach(root::removeHandler);
    root.addHandler(handler);
    // The libraries' lower levels print headers, and with them tokens.
    root.setLevel(level.equals(Level.SEVERE) ? Level.SEVERE : Level.WARNING);
    OWN.setLevel(level);
  }

  /** gRPC warns, with a trace, of each client that goes while bytes are on their way to it. */
  static boolean isPartingClient(LogRecord record) {
    return record.getThrown() instanceof Http2Exception.StreamException e
        && e.error() == Http2Error.STREAM_CLOSED;
  }

  private static Threshold threshold(LogRecord record) {
    int level = record.getLevel().intValue();
    if (level >= Level.WARNING.intValue()) {
      return level >= Level.SEVERE.intValue() ? Threshold.ERROR : Threshold.WARN;
    }
    return level >= Level.INFO.intValue() ? Threshold.INFO : Threshold.DEBUG;
  }

  private static String oneLine(@Nullable String message) {
    return String.valueOf(message).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }

  private static String trace(LogRecord record) {
    if (record.getThrown() == null) {
      return "";
    }
    var text = new StringWriter();
    record.getThrown().printStackTrace(new PrintWriter(text));
    return text.toString()
        .lines()
        .map(line -> "\n  " + oneLine(line))
        .collect(Collectors.joining());
  }
}
