package dev.framewire.client;

import dev.framewire.v1.BindTexture;
import dev.framewire.v1.Command;
import dev.framewire.v1.CreateBuffer;
import dev.framewire.v1.CreateLayer;
import dev.framewire.v1.CreateShader;
import dev.framewire.v1.Draw;
import dev.framewire.v1.Pick;
import dev.framewire.v1.Play;
import dev.framewire.v1.ReadFrame;
import dev.framewire.v1.SetNodeTransform;
import dev.framewire.v1.SetNodeVisible;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A scene that stays on one device and is drawn as commands change it. Thread-safe.
 *
 * <p>Commands take effect in order, and return without waiting for the server. A refused one
 * changes nothing and leaves the stream usable. Its {@link Receipt} or future has the refusal; if
 * nobody has looked there, {@link #sync} or {@link #close} throws it.
 *
 * <p>Frames, reads and results come on one thread of the stream's, so a callback cannot wait for
 * them.
 *
 * <p>When its server is lost, the stream moves to another and restores its view, playback, objects,
 * lights and nodes. If it had resources, the next command throws {@link
 * FramewireException.ResourcesLost}, and so does any later use of them.
 */
public final class RenderStream implements AutoCloseable {
  private final CommandLog log;
  private final FramePublisher publisher;
  private final SceneInfo info;
  private final Scene scene;
  private final Route route;

  RenderStream(Scene scene, StreamOptions options, Consumer<? super StreamFrame> onFrame) {
    log = new CommandLog(options, scene.connection().memory());
    publisher = new FramePublisher(options.needsEveryFrame());
    this.scene = scene;
    route = scene.content().route();
    info = new StreamCall(scene, options, log, publisher, onFrame).open(scene.backoff(route));
  }

  /** What the scene held when the stream was opened. */
  public SceneInfo info() {
    return info;
  }

  /**
   * The frames, until the stream ends. With {@link Delivery#NEWEST_ONLY} a subscriber starts with
   * the present picture, and a slow one skips frames. With {@link Delivery#EVERY_FRAME} the stream
   * waits for it, and so it does with {@link TileFormat#H264}, where a subscriber that joins late
   * must wait for a key frame.
   */
  public Flow.Publisher<StreamFrame> frames() {
    return publisher;
  }

  /** Asks for a frame that shows the commands so far. With every frame, there is no other. */
  public Receipt draw() {
    return send(Command.newBuilder().setDraw(Draw.getDefaultInstance()));
  }

  /** Runs commands whose changes appear in one frame. Other threads' commands wait meanwhile. */
  public void together(Runnable commands) {
    log.together(commands);
  }

  /** Replaces the view: its size, camera, variant, environment and the rest. */
  public Receipt setView(View view) {
    return log.sendWithFiles(
        Command.newBuilder().setSetView(view.toProto()), view.assets(), List.of());
  }

  /** Replaces the view's camera. */
  public Receipt setCamera(Camera camera) {
    return send(Command.newBuilder().setSetCamera(camera.toProto()));
  }

  /**
   * Plays the view's animation from where it is. A view with another animation or time seeks.
   *
   * @param speed 1 is natural, a negative one plays backwards, and 0 pauses
   */
  public Receipt play(double speed, boolean loop) {
    return send(Command.newBuilder().setPlay(Play.newBuilder().setSpeed(speed).setLoop(loop)));
  }

  /**
   * Adds an object after the others. The first use of a model waits until a server has read it.
   *
   * @throws FramewireException if the model cannot be read
   */
  public Receipt addObject(SceneObject object) {
    SceneInfo model = object.describeModel(scene, scene.backoff(route.sibling()));
    var add =
        dev.framewire.v1.AddObject.newBuilder()
            .setObject(object.toProto())
            .setModel(object.model().completeSource());
    return log.sendWithFiles(
        Command.newBuilder().setAddObject(add),
        Asset.concat(object.model().assets(), object.textures()),
        model.nodes());
  }

  /** Moves, hides or restyles an object from now on. */
  public Receipt changeObject(ObjectChange change) {
    return log.sendWithFiles(
        Command.newBuilder().setChangeObject(change.toProto()), change.textures(), List.of());
  }

  /** Removes an object by name or index. Later objects and their nodes move up in their lists. */
  public Receipt removeObject(String object) {
    return send(Command.newBuilder().setRemoveObject(object));
  }

  /** The names of the objects, by index, after the commands that have taken effect. */
  public List<String> objects() {
    return log.objectNames();
  }

  /**
   * Adds a light, or replaces the one with the same name. It must {@linkplain Light#withName have a
   * name}.
   */
  public Receipt setLight(Light light) {
    return send(Command.newBuilder().setSetLight(light.toProto()));
  }

  /** Removes a light by name or index. */
  public Receipt removeLight(String light) {
    return send(Command.newBuilder().setRemoveLight(light));
  }

  /** Shows or hides a node, by name or index, and everything below it. */
  public Receipt setNodeVisible(String node, boolean visible) {
    return send(
        Command.newBuilder()
            .setSetNodeVisible(SetNodeVisible.newBuilder().setNode(node).setVisible(visible)));
  }

  /**
   * Places a node in its parent by 16 numbers in column-major order. None restores its own place.
   */
  public Receipt setNodeTransform(String node, double... matrix) {
    var set =
        SetNodeTransform.newBuilder()
            .setNode(node)
            .addAllMatrix(DoubleStream.of(matrix).boxed().toList());
    return send(Command.newBuilder().setSetNodeTransform(set));
  }

  /** Finds the surface at a pixel, counted from the top left corner at the view's full size. */
  public CompletableFuture<Optional<Hit>> pick(int x, int y) {
    return send(Command.newBuilder().setPick(Pick.newBuilder().setX(x).setY(y)))
        .watch()
        .thenApply(
            result -> result.hasHit() ? Optional.of(new Hit(result.getHit())) : Optional.empty());
  }

  /** The picture as raw pixels, to read to the client or into a buffer. */
  public FramePixels pixels() {
    return new FramePixels(log, ReadFrame.getDefaultInstance());
  }

  /** Makes a texture. */
  public StreamTexture createTexture(TextureSpec spec) {
    return new StreamTexture(log, send(Command.newBuilder().setCreateTexture(spec.toProto())));
  }

  /**
   * Makes an sRGB texture of R, G, B, A bytes, and puts it in place of a material's base colour.
   */
  public StreamTexture texture(String material, int width, int height) {
    StreamTexture texture =
        createTexture(TextureSpec.of(TextureFormat.SRGB8_ALPHA8, width, height));
    bindTexture(material, TextureSlot.BASE_COLOR, texture);
    return texture;
  }

  /**
   * Puts a 2D texture in place of one of a material's own, or with null restores that. In a colour
   * slot, bytes count as sRGB and floats as linear.
   *
   * @param material a name or an index, or empty for the parts of the model that have no material
   */
  public Receipt bindTexture(String material, TextureSlot slot, @Nullable StreamTexture texture) {
    var bind =
        BindTexture.newBuilder()
            .setMaterial(material)
            .setSlot(dev.framewire.v1.TextureSlot.valueOf("TEXTURE_SLOT_" + slot))
            .setTexture(texture == null ? 0 : texture.id());
    return log.send(
        Command.newBuilder().setBindTexture(bind), texture == null ? List.of() : List.of(texture));
  }

  /**
   * Draws a 2D texture's pixels in every later frame: sRGB with straight alpha, untouched by tone
   * mapping.
   *
   * @param region what the texture is stretched over, or null for the whole frame
   * @param over true for a watermark over the model, and false for a backplate behind it
   */
  public StreamResource createLayer(StreamTexture texture, @Nullable Region region, boolean over) {
    var layer = CreateLayer.newBuilder().setTexture(texture.id()).setOver(over);
    Optional.ofNullable(region).map(Region::toProto).ifPresent(layer::setRegion);
    return new StreamResource(
        log, log.send(Command.newBuilder().setCreateLayer(layer), List.of(texture)));
  }

  /** Makes a buffer of this many bytes. */
  public StreamBuffer createBuffer(long size) {
    return new StreamBuffer(
        log, send(Command.newBuilder().setCreateBuffer(CreateBuffer.newBuilder().setSize(size))));
  }

  /**
   * Draws vertices in every later frame, as their buffers are by then. They have no part in the
   * fit.
   */
  public StreamResource createMesh(MeshSpec spec) {
    return new StreamResource(
        log, log.send(Command.newBuilder().setCreateMesh(spec.toProto()), spec.buffers()));
  }

  /**
   * Compiles a fragment shader, if the server {@linkplain Capabilities#allowShaders allows} that.
   * It has one {@code out vec4}, and may declare {@code in vec2 uv}, which runs from 0 to 1 across
   * the target. With no {@code #version} it is GLSL ES 3.00. Errors come with the source's own line
   * numbers.
   */
  public StreamShader createShader(String source) {
    return new StreamShader(
        log,
        send(Command.newBuilder().setCreateShader(CreateShader.newBuilder().setSource(source))));
  }

  /**
   * Waits for all the commands so far.
   *
   * @throws FramewireException the first refusal that nobody has looked at, or the stream's failure
   */
  public void sync() {
    log.sync();
  }

  /**
   * Waits for the commands so far, and so for the frames of their draws, and ends the stream. From
   * a callback, or when interrupted, it ends the stream at once.
   *
   * @throws FramewireException as {@link #sync} does, unless the failure has been thrown before
   */
  @Override
  public void close() {
    log.close();
  }

  private Receipt send(Command.Builder command) {
    return log.send(command, List.of());
  }
}
