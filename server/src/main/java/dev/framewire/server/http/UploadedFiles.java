package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.NameSearch;
import dev.framewire.server.asset.AssetStore;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.asset.IncomingFile;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.wire.Replies;
import dev.framewire.v1.SceneSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.fileupload.MultipartStream;
import org.apache.commons.fileupload.ParameterParser;
import org.jspecify.annotations.Nullable;

/**
 * The body of a POST: a model, a zip, or a multipart form. Its files go into the asset store as
 * they arrive, and are held so that eviction cannot take them from their own request.
 */
final class UploadedFiles implements FileSource {
  private static final int BUFFER_BYTES = 64 << 10;
  private static final int MAX_FIELD_BYTES = 4 << 20;
  private static final Pattern DISPOSITION = Pattern.compile("(?im)^content-disposition:(.*)$");
  private static final Set<Reason> BAD_MODEL =
      Set.of(
          Reason.UNSUPPORTED_FORMAT,
          Reason.INVALID_MODEL,
          Reason.NO_GEOMETRY,
          Reason.IMPORT_FAILED);

  private final CallExchange request;
  private final AssetStore store;
  private final RenderQuery query;
  private final Map<String, dev.framewire.v1.Digest> names = new LinkedHashMap<>();
  private final Map<Digest, ByteBuffer> files = new HashMap<>();
  private @Nullable String root;
  private long received;

  /** Receives the whole body. A form's other fields go into the query. */
  UploadedFiles(CallExchange request, AssetStore store, RenderQuery query) {
    this.request = request;
    this.store = store;
    this.query = query;
    if (type(request.exchange).startsWith("multipart/")) {
      receiveForm();
    } else {
      receiveModel();
    }
  }

  /** Throws if the headers alone show that the body cannot be taken. */
  static void checkHeaders(Exchange exchange, Limits limits) {
    String encoding = exchange.header("Content-Encoding");
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FORMAT, "Content-Encoding", encoding, "none; a zip is taken as it is");
    }
    limits.check(Limit.UPLOAD_BYTES, Math.max(0, exchange.bodyLength()), "body bytes");
    limits.check(Limit.ASSET_BYTES, Math.max(0, exchange.bodyLength()), "body bytes");
  }

  SceneSource scene() {
    if (root == null && names.size() != 1) {
      throw Failure.invalid("form", names.size() + " files", "the model in a field named model");
    }
    String model = root == null ? names.keySet().iterator().next() : root;
    return query.scene().setRoot(model).putAllFiles(names).setComplete(true).build();
  }

  /** Adds a hint if the body looks like one from {@code curl -d}, which strips line breaks. */
  Failure explain(Failure failure) {
    boolean stripped =
        BAD_MODEL.contains(failure.reason())
            && type(request.exchange).equals("application/x-www-form-urlencoded")
            && files.values().stream().noneMatch(UploadedFiles::hasLineBreak);
    return stripped
        ? new Failure(
            failure.reason(),
            failure.getMessage() + ". If curl sent this, use --data-binary @FILE: -d alters a file",
            failure)
        : failure;
  }

  @Override
  public Map<Digest, ByteBuffer> fetch(Set<Digest> digests) {
    return files;
  }

  @Override
  public Map<String, Digest> lookUp(List<String> wanted) {
    return Map.of();
  }

  private void receiveModel() {
    try (IncomingFile file = store.receive(request.call().caller().tenant())) {
      for (Chunk next = receive(); next != null; next = receive()) {
        try (Chunk chunk = next) {
          chunk.forEach(file::write);
        }
      }
      if (file.size() == 0) {
        throw Failure.invalid("body", "0 bytes", "a model or a zip");
      }
      names.put(query.name(), keep(file));
    }
  }

  private void receiveForm() {
    String boundary =
        parameters(String.valueOf(request.exchange.header("Content-Type"))).get("boundary");
    if (boundary == null || boundary.length() > 200) {
      throw Failure.invalid("Content-Type", "multipart", "multipart/form-data with a boundary");
    }
    try (var body = new BodyStream()) {
      var form = new MultipartStream(body, boundary.getBytes(UTF_8), BUFFER_BYTES, null);
      form.setHeaderEncoding(UTF_8.name());
      form.setPartHeaderSizeMax(8 << 10);
      int parts = 0;
      for (boolean more = form.skipPreamble(); more; more = form.readBoundary()) {
        request.call().limits().check(Limit.FILES, ++parts, "parts of the form");
        Matcher disposition = DISPOSITION.matcher(form.readHeaders());
        Map<String, String> part = parameters(disposition.find() ? disposition.group(1) : "");
        String field = Objects.requireNonNullElse(part.get("name"), "");
        if (part.containsKey("filename")) {
          receiveFile(form, field, Objects.requireNonNullElse(part.get("filename"), ""));
        } else {
          receiveText(form, field);
        }
      }
      body.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw Failure.invalid("body", "a broken form: " + e.getMessage(), "multipart/form-data");
    }
  }

  private void receiveText(MultipartStream form, String field) throws IOException {
    var value = new ByteArrayOutputStream();
    form.readBodyData(
        new ConsumerStream(
            bytes -> {
              if (value.size() > MAX_FIELD_BYTES || field.equals("model")) {
                throw Failure.invalid(field, "text", "a file, as curl -F field=@FILE sends it");
              }
              value.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
            }));
    query.set(field, value.toString(UTF_8));
  }

  private void receiveFile(MultipartStream form, String field, String filename) throws IOException {
    String name = NameSearch.normalize(filename);
    if (name.isEmpty()) {
      // That is how a browser sends a file input that was left empty.
      form.discardBodyData();
      return;
    }
    try (IncomingFile file = store.receive(request.call().caller().tenant())) {
      form.readBodyData(new ConsumerStream(file::write));
      if (field.equals("environment")) {
        query.setEnvironment(keep(file));
      } else if (names.put(name, keep(file)) != null) {
        throw Failure.invalid("filename", name, "each file's name once");
      } else if (field.equals("model")) {
        if (root != null) {
          throw Failure.invalid("model", name, "one model; send side files in other fields");
        }
        root = name;
      }
    }
  }

  private @Nullable Chunk receive() {
    request.call().limits().check(Limit.UPLOAD_BYTES, received, "body bytes");
    Chunk chunk = request.receive();
    received += chunk == null ? 0 : chunk.remaining();
    return chunk;
  }

  private dev.framewire.v1.Digest keep(IncomingFile file) {
    IncomingFile.Stored stored = file.finish();
    files.put(stored.digest(), stored.bytes());
    return Replies.digest(stored.digest());
  }

  private static boolean hasLineBreak(ByteBuffer bytes) {
    return IntStream.range(0, bytes.limit()).anyMatch(at -> bytes.get(at) == '\n');
  }

  private static String type(Exchange exchange) {
    return String.valueOf(exchange.header("Content-Type")).toLowerCase(Locale.ROOT);
  }

  private static Map<String, String> parameters(String header) {
    var parser = new ParameterParser();
    parser.setLowerCaseNames(true);
    return parser.parse(header, ';');
  }

  private final class BodyStream extends InputStream {
    private @Nullable Chunk chunk;

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      while (chunk == null || chunk.remaining() == 0) {
        close();
        chunk = receive();
        if (chunk == null) {
          return -1;
        }
      }
      int count = Math.min(length, chunk.remaining());
      chunk.copyTo(ByteBuffer.wrap(bytes, offset, count));
      return count;
    }

    @Override
    public void close() {
      if (chunk != null) {
        chunk.close();
        chunk = null;
      }
    }
  }
}
