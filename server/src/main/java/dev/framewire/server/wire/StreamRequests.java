package dev.framewire.server.wire;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.stream.StreamSettings;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.TileFormat;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.PixelLayout;
import dev.framewire.v1.BindTexture;
import dev.framewire.v1.BufferOffset;
import dev.framewire.v1.CopyBuffer;
import dev.framewire.v1.CreateLayer;
import dev.framewire.v1.CreateMesh;
import dev.framewire.v1.CreateTexture;
import dev.framewire.v1.Format;
import dev.framewire.v1.Play;
import dev.framewire.v1.ReadFrame;
import dev.framewire.v1.ReadTexture;
import dev.framewire.v1.RunShader;
import dev.framewire.v1.StreamStart;
import dev.framewire.v1.VertexAttribute;
import dev.framewire.v1.WriteTexture;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * As {@link Requests}, for a render stream. What depends on the stream's state is checked later.
 */
final class StreamRequests {
  private static final String FORMAT_PREFIX = "TEXTURE_FORMAT_";
  private static final Primitive.Mode[] MODES = {
    Primitive.Mode.TRIANGLES, Primitive.Mode.LINES, Primitive.Mode.POINTS
  };
  private static final Slot[] SLOTS = {
    Slot.BASE_COLOR, Slot.METALLIC_ROUGHNESS, Slot.NORMAL, Slot.OCCLUSION, Slot.EMISSIVE
  };

  private enum Delivery {
    NEWEST_ONLY,
    EVERY_FRAME
  }

  private StreamRequests() {}

  static StreamSettings settings(StreamStart start) {
    boolean everyFrame =
        Requests.choice("delivery", start.getDeliveryValue(), Delivery.values())
            == Delivery.EVERY_FRAME;
    return new StreamSettings(
        everyFrame,
        start.getTileFormatValue() == 0 && everyFrame
            ? TileFormat.DEFLATE
            : Requests.choice("tile_format", start.getTileFormatValue(), TileFormat.values()),
        start.hasFrameRate() ? start.getFrameRate() : 30,
        start.hasMinScale() ? start.getMinScale() : 0.25,
        start.getRestQualityValue() == 0
            ? View.Quality.BEST
            : Requests.choice("rest_quality", start.getRestQualityValue(), View.Quality.values()));
  }

  /** The view, with the background and the limits that its tiles' format brings. */
  static FrameRequest frameRequest(dev.framewire.v1.View view, StreamSettings settings) {
    boolean color =
        Requests.choice("channel", view.getChannelValue(), Channel.values()) == Channel.COLOR;
    Format format =
        color && settings.tileFormat().still() == TileFormat.JPEG
            ? Format.FORMAT_JPEG
            : Format.FORMAT_RAW;
    if (color && settings.tileFormat() == TileFormat.WEBP) {
      format = Format.FORMAT_WEBP;
    }
    return Requests.frameRequest(view.toBuilder().setFormat(format).build());
  }

  static Command command(dev.framewire.v1.Command message, StreamSettings settings) {
    return switch (message.getKindCase()) {
      case DRAW -> new Command.Draw();
      case SET_VIEW -> new Command.SetView(frameRequest(message.getSetView(), settings));
      case SET_CAMERA -> new Command.SetCamera(Requests.camera(message.getSetCamera()));
      case PLAY -> play(message.getPlay());
      case SET_NODE_VISIBLE ->
          new Command.SetNodeVisible(
              message.getSetNodeVisible().getNode(), message.getSetNodeVisible().getVisible());
      case SET_NODE_TRANSFORM ->
          new Command.SetNodeTransform(
              message.getSetNodeTransform().getNode(),
              doubles(message.getSetNodeTransform().getMatrixList()));
      case PICK -> new Command.Pick(message.getPick().getX(), message.getPick().getY());
      case READ_FRAME -> readFrame(message.getReadFrame());
      case CREATE_TEXTURE -> createTexture(message.getCreateTexture());
      case WRITE_TEXTURE -> writeTexture(message.getWriteTexture());
      case READ_TEXTURE -> readTexture(message.getReadTexture());
      case GENERATE_MIPMAPS ->
          new Command.GenerateMipmaps(message.getGenerateMipmaps().getTexture());
      case BIND_TEXTURE -> bindTexture(message.getBindTexture());
      case CREATE_LAYER -> createLayer(message.getCreateLayer());
      case CREATE_BUFFER -> new Command.CreateBuffer(message.getCreateBuffer().getSize());
      case WRITE_BUFFER -> new Command.WriteBuffer(place(message.getWriteBuffer()));
      case READ_BUFFER ->
          new Command.ReadBuffer(
              place(message.getReadBuffer().getSource()), message.getReadBuffer().getSize());
      case COPY_BUFFER -> copyBuffer(message.getCopyBuffer());
      case CREATE_MESH -> createMesh(message.getCreateMesh());
      case CREATE_SHADER -> new Command.CreateShader(message.getCreateShader().getSource());
      case RUN_SHADER -> runShader(message.getRunShader());
      case DELETE -> new Command.Delete(message.getDelete());
      case ADD_OBJECT ->
          new Command.AddObject(
              Requests.source(message.getAddObject().getModel()),
              SceneRequests.object(message.getAddObject().getObject()));
      case CHANGE_OBJECT ->
          new Command.ChangeObject(SceneRequests.change(message.getChangeObject()));
      case REMOVE_OBJECT -> new Command.RemoveObject(message.getRemoveObject());
      case SET_LIGHT -> new Command.SetLight(SceneRequests.light(message.getSetLight()));
      case REMOVE_LIGHT -> new Command.RemoveLight(message.getRemoveLight());
      case KIND_NOT_SET ->
          throw Failure.invalid("kind", "none", "a command that this server knows");
    };
  }

  private static Command play(Play play) {
    return new Command.Play(
        play.getSpeed(), play.getLoop(), play.hasTime() ? play.getTime() : null);
  }

  private static Command readFrame(ReadFrame read) {
    return new Command.ReadFrame(
        read.hasRegion() ? region(read.getRegion()) : null,
        read.getChannelValue() == 0
            ? null
            : Requests.choice("channel", read.getChannelValue(), Channel.values()),
        layout(read.getLayout()),
        read.hasDestination() ? place(read.getDestination()) : null);
  }

  private static Command createTexture(CreateTexture create) {
    if (create.getFormat() == dev.framewire.v1.TextureFormat.UNRECOGNIZED) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FEATURE,
          "format",
          create.getFormatValue(),
          "one of the server's texture formats");
    }
    return new Command.CreateTexture(
        Requests.choice("kind", create.getKindValue(), Command.TextureKind.values()),
        create.getFormatValue() == 0
            ? "RGBA8"
            : create.getFormat().name().substring(FORMAT_PREFIX.length()),
        create.getWidth(),
        create.getHeight(),
        create.getDepth(),
        create.getLevels());
  }

  private static Command writeTexture(WriteTexture write) {
    Box box = write.hasBox() ? box(write.getBox()) : null;
    return new Command.WriteTexture(
        new Command.Texels(write.getTexture(), write.getLevel(), box, layout(write.getLayout())),
        write.hasSource() ? place(write.getSource()) : null,
        write.getEncoded());
  }

  private static Command readTexture(ReadTexture read) {
    Box box = read.hasBox() ? box(read.getBox()) : null;
    return new Command.ReadTexture(
        new Command.Texels(read.getTexture(), read.getLevel(), box, layout(read.getLayout())),
        read.hasDestination() ? place(read.getDestination()) : null);
  }

  private static Command bindTexture(BindTexture bind) {
    return new Command.BindTexture(
        bind.getMaterial(), Requests.choice("slot", bind.getSlotValue(), SLOTS), bind.getTexture());
  }

  private static Command createLayer(CreateLayer layer) {
    return new Command.CreateLayer(
        layer.getTexture(), layer.hasRegion() ? region(layer.getRegion()) : null, layer.getOver());
  }

  private static Command copyBuffer(CopyBuffer copy) {
    return new Command.CopyBuffer(
        place(copy.getSource()), place(copy.getDestination()), copy.getSize());
  }

  private static Command createMesh(CreateMesh mesh) {
    float[] color =
        mesh.getColorCount() == 0 ? new float[] {1, 1, 1, 1} : new float[mesh.getColorCount()];
    for (int i = 0; i < mesh.getColorCount(); i++) {
      color[i] = mesh.getColor(i);
    }
    return new Command.CreateMesh(
        Requests.choice("mode", mesh.getModeValue(), MODES),
        mesh.getVertexCount(),
        attribute(mesh.getPositions()),
        mesh.hasNormals() ? attribute(mesh.getNormals()) : null,
        mesh.hasColors() ? attribute(mesh.getColors()) : null,
        mesh.hasIndices() ? place(mesh.getIndices()) : null,
        mesh.getIndexCount(),
        color,
        mesh.hasPointSize() ? mesh.getPointSize() : 1,
        mesh.hasBoundsMin() ? Requests.point(mesh.getBoundsMin()) : new Point(-1, -1, -1),
        mesh.hasBoundsMax() ? Requests.point(mesh.getBoundsMax()) : new Point(1, 1, 1));
  }

  private static Command runShader(RunShader run) {
    Map<String, double[]> uniforms = new HashMap<>();
    run.getUniformsMap()
        .forEach((name, uniform) -> uniforms.put(name, doubles(uniform.getValuesList())));
    return new Command.RunShader(
        run.getShader(),
        run.getTarget(),
        run.getLevel(),
        run.getZ(),
        uniforms,
        run.getTexturesMap());
  }

  private static Command.Attribute attribute(VertexAttribute attribute) {
    return new Command.Attribute(place(attribute.getStart()), attribute.getStride());
  }

  private static Command.BufferOffset place(BufferOffset place) {
    return new Command.BufferOffset(place.getBuffer(), place.getOffset());
  }

  private static Region region(dev.framewire.v1.Region region) {
    return new Region(region.getX(), region.getY(), region.getWidth(), region.getHeight());
  }

  private static Box box(dev.framewire.v1.Box box) {
    return new Box(
        box.getX(),
        box.getY(),
        box.getZ(),
        box.getWidth(),
        box.getHeight(),
        box.hasDepth() ? box.getDepth() : 1);
  }

  private static PixelLayout layout(dev.framewire.v1.PixelLayout layout) {
    return new PixelLayout(
        layout.getAlignment() == 0 ? 1 : layout.getAlignment(),
        layout.getRowLength(),
        layout.getImageHeight(),
        layout.getSkipPixels(),
        layout.getSkipRows(),
        layout.getSkipImages());
  }

  private static double[] doubles(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
