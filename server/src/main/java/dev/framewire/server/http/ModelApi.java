package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.access.Identity;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.asset.IncomingFile;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.cache.Pinned;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.http.PictureCache.Picture;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.source.SourceFiles;
import dev.framewire.server.source.SourcePath;
import dev.framewire.server.source.SourceScope;
import dev.framewire.server.source.Sources;
import dev.framewire.server.wire.Replies;
import dev.framewire.server.wire.Requests;
import dev.framewire.server.wire.SourceResolver;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.SceneInfo;
import dev.framewire.v1.SceneSource;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Renders and inspects, for an uploaded model and for one in a source. Each method checks what it
 * can, starts a call and returns. Thread-safe.
 */
final class ModelApi {
  private static final String JSON = "application/json";

  /** A GET brings no files, so only a digest within {@code objects} could lead here. */
  private static final FileSource NO_FILES =
      new FileSource() {
        @Override
        public Map<Digest, ByteBuffer> fetch(Set<Digest> digests) {
          throw new Failure(Reason.ASSET_MISSING, "the request names a file that is in no source");
        }

        @Override
        public Map<String, Digest> lookUp(List<String> names) {
          return Map.of();
        }
      };

  private final Engine engine;
  private final Sources sources;
  private final PictureCache pictures = new PictureCache();

  /**
   * A permitted request for a model in a source.
   *
   * @param path the model, as NAME/PATH
   */
  record ModelRequest(Identity identity, String path, RenderQuery query, String cacheControl) {
    SceneSource scene() {
      SourcePath.parse("model", path);
      return query.scene().setPath(path).build();
    }
  }

  ModelApi(Engine engine, Sources sources) {
    this.engine = engine;
    this.sources = sources;
  }

  void renderUpload(Exchange exchange, Identity identity, RenderQuery query) {
    query.job(engine.limits());
    startUpload(
        exchange,
        identity,
        Call.Kind.RENDER,
        query,
        (request, upload) -> {
          var files = new SourceFiles(sources, identity.scope(), request.call(), upload);
          RenderJob job = query.job(engine.limits()).setScene(upload.scene()).build();
          ResponseStream response = request.response();
          var body = new FrameBody(response.headers(), response::write, query.isZip(job));
          engine.render(
              request.call(), Requests.job(new SourceResolver(files).job(job)), files, body);
          body.finish();
        });
  }

  void inspectUpload(Exchange exchange, Identity identity, RenderQuery query) {
    startUpload(
        exchange,
        identity,
        Call.Kind.INSPECT,
        query,
        (request, upload) -> {
          SceneSource source = upload.scene();
          try (Pinned<RenderScene> scene = load(request.call(), source, upload)) {
            request.response().write(describe(request, source.getRoot(), scene.get()));
          }
        });
  }

  void render(Exchange exchange, ModelRequest model) {
    RenderJob named = model.query().job(engine.limits()).setScene(model.scene()).build();
    CallExchange.start(
        exchange,
        model.identity(),
        Call.Kind.RENDER,
        request -> {
          SourceFiles files = files(request.call(), model);
          RenderJob job = new SourceResolver(files).job(named);
          boolean zip = model.query().isZip(job);
          String tag;
          ByteBuffer body = null;
          // Only the importer knows which side files count towards the tag.
          Pinned<RenderScene> scene = load(request.call(), job.getScene(), files);
          try (scene) {
            tag = CacheableResponse.tag(job, zip + files.fingerprint());
            if (!CacheableResponse.clientHas(request, tag)) {
              Picture picture =
                  pictures.get(request.call(), tag, () -> draw(request.call(), job, files, zip));
              request.response().headers().add(picture.headers());
              body = picture.body();
            }
          }
          CacheableResponse.send(request, tag, model.cacheControl(), body);
        });
  }

  void inspect(Exchange exchange, ModelRequest model) {
    SceneSource named = model.scene();
    CallExchange.start(
        exchange,
        model.identity(),
        Call.Kind.INSPECT,
        request -> {
          SourceFiles files = files(request.call(), model);
          SceneSource source = new SourceResolver(files).scene(named);
          ByteBuffer json;
          try (Pinned<RenderScene> scene = load(request.call(), source, files)) {
            json = describe(request, model.path(), scene.get());
          }
          String tag = CacheableResponse.tag(source, files.fingerprint());
          CacheableResponse.send(
              request,
              tag,
              model.cacheControl(),
              CacheableResponse.clientHas(request, tag) ? null : json);
        });
  }

  private void startUpload(
      Exchange exchange,
      Identity identity,
      Call.Kind kind,
      RenderQuery query,
      BiConsumer<CallExchange, UploadedFiles> handler) {
    UploadedFiles.checkHeaders(exchange, engine.limits());
    CallExchange.start(
        exchange,
        identity,
        kind,
        request -> {
          var upload = new UploadedFiles(request, engine.assets(), query);
          try {
            handler.accept(request, upload);
          } catch (Failure e) {
            throw upload.explain(e);
          }
        });
  }

  private SourceFiles files(Call call, ModelRequest model) {
    SourceScope scope = model.query().narrow(model.identity().scope(), model.path());
    return new SourceFiles(sources, scope, call, NO_FILES);
  }

  private Pinned<RenderScene> load(Call call, SceneSource source, FileSource files) {
    return engine.models().scene(call, Requests.source(source), files);
  }

  /** Draws into a file, so that no client's speed holds up the others that wait for the picture. */
  private Picture draw(Call call, RenderJob job, SourceFiles files, boolean zip) {
    HttpHeaders headers = new DefaultHttpHeaders();
    try (IncomingFile file = engine.assets().receive(call.caller().tenant())) {
      var body = new FrameBody(headers, bytes -> file.write(bytes.duplicate()), zip);
      engine.render(call, Requests.job(job), files, body);
      body.finish();
      return new Picture(headers, file.finishUnlisted());
    }
  }

  private static ByteBuffer describe(CallExchange request, String name, RenderScene scene) {
    SceneInfo info = Replies.info(scene);
    request.response().headers().set("Content-Type", JSON);
    return UTF_8.encode(ApiJson.info(name, info) + "\n");
  }
}
