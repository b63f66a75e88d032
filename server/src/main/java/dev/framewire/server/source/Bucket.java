package dev.framewire.server.source;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * The keys below a prefix of an S3 bucket. Thread-safe. Its methods block, try three times, and
 * then throw {@link Failure}.
 */
public final class Bucket extends FileStore {
  private static final Pattern LOCATION =
      Pattern.compile("s3://([A-Za-z0-9][A-Za-z0-9._-]*)(?:/(.*))?", Pattern.DOTALL);

  private final String name;
  private final String prefix;
  private final Duration timeout;
  private @Nullable S3Client client;

  Bucket(String location, Duration timeout) {
    Matcher parts = LOCATION.matcher(location);
    if (!parts.matches()) {
      throw Failure.invalid("source", location, "s3://BUCKET or s3://BUCKET/PREFIX");
    }
    String folder = Objects.requireNonNullElse(parts.group(2), "");
    name = parts.group(1);
    prefix = folder.isEmpty() || folder.endsWith("/") ? folder : folder + "/";
    this.timeout = timeout;
  }

  public static boolean isLocation(String text) {
    return text.startsWith("s3://");
  }

  /** Takes {@code s3://bucket/prefix}, whose prefix is a folder. It makes no request. */
  public static Bucket open(String location) {
    return new Bucket(location, Duration.ofSeconds(30));
  }

  /** The paths of all the files, in the store's order. Pages are fetched as they are needed. */
  public Stream<String> paths() {
    Iterator<S3Object> objects =
        call(
            () ->
                client()
                    .listObjectsV2Paginator(
                        list -> list.bucket(name).prefix(prefix).encodingType(EncodingType.URL))
                    .contents()
                    .iterator());
    return Stream.generate(() -> call(() -> objects.hasNext() ? objects.next().key() : ""))
        .takeWhile(key -> !key.isEmpty())
        .filter(key -> !key.endsWith("/"))
        .map(key -> key.substring(prefix.length()));
  }

  public boolean exists(String path) {
    try {
      client().headObject(head -> head.bucket(name).key(prefix + path));
      return true;
    } catch (NoSuchKeyException e) {
      return false;
    } catch (SdkException | UncheckedIOException e) {
      throw S3Clients.failure(e);
    }
  }

  public void write(String path, Path file, String mediaType) {
    write(path, RequestBody.fromFile(file), mediaType);
  }

  public void write(String path, byte[] bytes, String mediaType) {
    write(path, RequestBody.fromBytes(bytes), mediaType);
  }

  /** Copies a file to disk. Returns false if there is none. */
  public boolean download(String path, Path to) {
    ContentReader<Long> copy =
        file -> {
          long size =
              Files.copy(requireNonNull(file.bytes()), to, StandardCopyOption.REPLACE_EXISTING);
          if (size != file.size()) {
            throw new EOFException("the file was cut short");
          }
          return size;
        };
    return read(path, null, copy) != null;
  }

  @Override
  <T> @Nullable T read(String path, @Nullable String knownVersion, ContentReader<T> reader) {
    try {
      return client()
          .getObject(
              get -> get.bucket(name).key(prefix + path).ifNoneMatch(knownVersion),
              (head, body) -> {
                try {
                  String version = Objects.requireNonNullElse(head.eTag(), "\"\"");
                  long size = Objects.requireNonNullElse(head.contentLength(), -1L);
                  return readRetryably(reader, new OpenFile(path, version, size, body));
                } catch (RuntimeException e) {
                  // Closing alone would read the rest, to keep the connection.
                  body.abort();
                  throw e;
                }
              });
    } catch (NoSuchKeyException e) {
      return null;
    } catch (SdkException | UncheckedIOException e) {
      if (knownVersion != null && e instanceof S3Exception answer && answer.statusCode() == 304) {
        return readRetryably(reader, new OpenFile(path, knownVersion, 0, null));
      }
      throw S3Clients.failure(e);
    }
  }

  @Override
  public @Nullable List<String> list(String folder) {
    String start = prefix + folder;
    var request =
        ListObjectsV2Request.builder()
            .bucket(name)
            .prefix(start)
            .delimiter("/")
            .encodingType(EncodingType.URL)
            .build();
    List<String> names =
        call(
            () ->
                client().listObjectsV2Paginator(request).stream()
                    .flatMap(
                        page ->
                            Stream.concat(
                                page.contents().stream().map(S3Object::key),
                                page.commonPrefixes().stream().map(CommonPrefix::prefix)))
                    .limit(MAX_LISTED + 1)
                    .map(key -> key.substring(start.length()).replace("/", ""))
                    .toList());
    return names.size() > MAX_LISTED ? null : names;
  }

  @Override
  public synchronized void close() {
    if (client != null) {
      client.close();
    }
  }

  private void write(String path, RequestBody body, String mediaType) {
    var request =
        PutObjectRequest.builder().bucket(name).key(prefix + path).contentType(mediaType).build();
    call(() -> client().putObject(request, body));
  }

  /** Made on first use, since loading the SDK takes about a second. */
  private synchronized S3Client client() {
    if (client == null) {
      client = S3Clients.create(timeout);
    }
    return client;
  }

  private static <T> T readRetryably(ContentReader<T> reader, OpenFile file) {
    try {
      return reader.read(file);
    } catch (IOException e) {
      throw RetryableException.create("the transfer broke off", e);
    }
  }

  private static <T> T call(Supplier<T> request) {
    try {
      return request.get();
    } catch (SdkException | UncheckedIOException e) {
      throw S3Clients.failure(e);
    }
  }
}
