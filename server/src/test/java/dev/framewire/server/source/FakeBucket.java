package dev.framewire.server.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Enough of S3 on loopback to make it fail on demand. It points this JVM's AWS SDK at itself, with
 * test keys and no metadata service. {@code scripts/check-s3.sh} tests against a real store.
 */
public final class FakeBucket implements AutoCloseable {
  public static final String LOCATION = "s3://models/shelf";
  private static final String ROOT = "/models/";
  private static final int PAGE = 3;

  /** What happens to one GET of a file. */
  enum Fault {
    ERROR,
    CUT_SHORT,
    /** No answer until {@link #release}. */
    HANG
  }

  final Queue<Fault> faults = new ConcurrentLinkedQueue<>();
  final AtomicInteger transfers = new AtomicInteger();
  final AtomicInteger hanging = new AtomicInteger();
  private volatile CompletableFuture<Boolean> released = new CompletableFuture<>();
  private final NavigableMap<String, byte[]> objects = new ConcurrentSkipListMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  public FakeBucket() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::serve);
    server.start();
    System.setProperty("aws.disableEc2Metadata", "true");
    System.setProperty("aws.endpointUrlS3", endpoint());
    System.setProperty("aws.region", "us-east-1");
    System.setProperty("aws.accessKeyId", "test");
    System.setProperty("aws.secretAccessKey", "test");
  }

  /** Where a plain PUT adds a file below {@link #LOCATION}. */
  public String uploadUrl() {
    return endpoint() + ROOT + "shelf/";
  }

  void put(String path, byte[] bytes) {
    objects.put("shelf/" + path, bytes);
  }

  void release() {
    CompletableFuture<Boolean> before = released;
    released = new CompletableFuture<>();
    before.complete(true);
  }

  @Override
  public void close() {
    release();
    server.stop(0);
    threads.shutdownNow();
  }

  private String endpoint() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    try (exchange) {
      if (path.length() <= ROOT.length()) {
        list(exchange);
      } else if (exchange.getRequestMethod().equals("PUT")) {
        objects.put(path.substring(ROOT.length()), exchange.getRequestBody().readAllBytes());
        exchange.sendResponseHeaders(200, -1);
      } else {
        get(exchange, objects.get(path.substring(ROOT.length())));
      }
    }
  }

  private void get(HttpExchange exchange, byte @Nullable [] bytes) throws IOException {
    Fault fault = faults.poll();
    if (fault == Fault.HANG) {
      CompletableFuture<Boolean> signal = released;
      hanging.incrementAndGet();
      signal.join();
      hanging.decrementAndGet();
    }
    if (fault == Fault.ERROR || bytes == null) {
      String code = bytes == null ? "NoSuchKey" : "InternalError";
      send(exchange, bytes == null ? 404 : 500, "<Error><Code>" + code + "</Code></Error>");
      return;
    }
    String tag = "\"" + Arrays.hashCode(bytes) + "\"";
    exchange.getResponseHeaders().set("ETag", tag);
    if (tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
      exchange.sendResponseHeaders(304, -1);
      return;
    }
    transfers.incrementAndGet();
    exchange.sendResponseHeaders(200, bytes.length);
    exchange.getResponseBody().write(bytes, 0, bytes.length / (fault == Fault.CUT_SHORT ? 2 : 1));
    exchange.getResponseBody().flush();
    // This throws if bytes are missing, which makes the server drop the connection.
    exchange.getResponseBody().close();
  }

  private void list(HttpExchange exchange) throws IOException {
    Map<String, String> query = new HashMap<>();
    for (String pair : exchange.getRequestURI().getRawQuery().split("&", -1)) {
      String[] parts = (pair + "=").split("=", -1);
      query.put(parts[0], URLDecoder.decode(parts[1], UTF_8));
    }
    String prefix = query.getOrDefault("prefix", "");
    int start = Integer.parseInt(query.getOrDefault("continuation-token", "0"));
    List<String> entries = new ArrayList<>();
    for (String key : objects.keySet().stream().filter(key -> key.startsWith(prefix)).toList()) {
      int slash = query.containsKey("delimiter") ? key.indexOf('/', prefix.length()) : -1;
      String name = URLEncoder.encode(slash < 0 ? key : key.substring(0, slash + 1), UTF_8);
      entries.add(
          slash < 0
              ? "<Contents><Key>" + name + "</Key></Contents>"
              : "<CommonPrefixes><Prefix>" + name + "</Prefix></CommonPrefixes>");
    }
    int end = Math.min(entries.size(), start + PAGE);
    String next =
        end < entries.size() ? "<NextContinuationToken>" + end + "</NextContinuationToken>" : "";
    String page = String.join("", entries.subList(start, end));
    send(
        exchange,
        200,
        "<ListBucketResult><EncodingType>url</EncodingType>" + next + page + "</ListBucketResult>");
  }

  private static void send(HttpExchange exchange, int status, String xml) throws IOException {
    byte[] body = xml.getBytes(UTF_8);
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
