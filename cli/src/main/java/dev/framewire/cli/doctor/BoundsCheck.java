package dev.framewire.cli.doctor;

import dev.framewire.client.FramewireException;
import dev.framewire.client.MeshSpec;
import dev.framewire.client.PixelLayout;
import dev.framewire.client.Reason;
import dev.framewire.client.Receipt;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.Texels;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import java.nio.ByteBuffer;

/**
 * Breaks each of the specifications' rules, and sees that the command is refused and changes
 * nothing.
 */
final class BoundsCheck {
  private static final int SIZE = 256;

  private int refusals;

  private BoundsCheck() {}

  static String run(Probe probe) {
    RenderStream stream = probe.stream();
    ByteBuffer bytes = probe.noise(SIZE);
    ByteBuffer texels = probe.texels(TextureFormat.RGBA32F, SIZE);
    StreamBuffer buffer = stream.createBuffer(SIZE);
    StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA32F, 4, 4));
    StreamTexture blocks = stream.createTexture(TextureSpec.of(TextureFormat.ETC2_RGB8, 8, 8));
    StreamBuffer deleted = stream.createBuffer(SIZE);
    deleted.close();
    buffer.write(0, bytes);
    texture.write(texels);
    stream.sync();

    var check = new BoundsCheck();
    Texels all = texture.level(0);
    Texels one = all.withRegion(new Region(0, 0, 1, 1));
    PixelLayout vast =
        PixelLayout.TIGHT
            .withRowLength(Integer.MAX_VALUE)
            .withImageHeight(Integer.MAX_VALUE)
            .withSkip(0, 0, Integer.MAX_VALUE);
    check.expect(Reason.OUT_OF_BOUNDS, "an unpack past the end", all.writeFrom(buffer, 4));
    check.expect(Reason.OUT_OF_BOUNDS, "a pack past the end", all.readInto(buffer, 4));
    check.expect(Reason.OUT_OF_BOUNDS, "a frame past the end", stream.pixels().readInto(buffer, 0));
    check.expect(Reason.OUT_OF_BOUNDS, "a write past the end", buffer.write(1, bytes));
    check.expect(
        Reason.OUT_OF_BOUNDS,
        "an offset that overflows",
        buffer.copyTo(Long.MAX_VALUE, buffer, 0, 2));
    check.expect(
        Reason.OUT_OF_BOUNDS, "a layout that overflows", one.withLayout(vast).readInto(buffer, 0));
    check.expect(
        Reason.OUT_OF_BOUNDS,
        "a region past the edge",
        texture.write(new Region(1, 0, 4, 4), texels));
    check.expect(
        Reason.OUT_OF_BOUNDS,
        "vertices past the end",
        stream.createMesh(MeshSpec.points(22).withPositions(buffer, 0, 0)).created());
    check.expect(Reason.MISALIGNED, "a float at an odd offset", one.writeFrom(buffer, 2));
    check.expect(
        Reason.MISALIGNED,
        "a region across blocks",
        blocks.write(new Region(2, 0, 4, 4), bytes.slice(0, 8)));
    check.expect(Reason.NEGATIVE_RANGE, "a negative offset", buffer.copyTo(-1, buffer, 128, 1));
    check.expect(Reason.NEGATIVE_RANGE, "a negative size", buffer.copyTo(0, buffer, 128, -1));
    check.expect(Reason.OVERLAPPING_COPY, "an overlapping copy", buffer.copyTo(0, buffer, 63, 64));
    check.expect(Reason.UNKNOWN_RESOURCE, "a deleted buffer", deleted.copyTo(0, buffer, 0, SIZE));
    check.expect(Reason.SIZE_MISMATCH, "too few blocks", blocks.write(bytes.slice(0, 24)));
    check.expect(Reason.SIZE_MISMATCH, "too few texels", texture.write(bytes.slice(0, SIZE - 1)));

    probe.expect("the buffer after the refusals", bytes, buffer.read(0, SIZE));
    probe.expect("the texture after the refusals", texels, texture.read());
    probe.figures().put("refusals", check.refusals);
    return check.refusals + " bad commands were refused, and changed nothing";
  }

  private void expect(Reason reason, String what, Receipt receipt) {
    try {
      receipt.await();
    } catch (FramewireException.InvalidInput e) {
      if (e.reason() != reason) {
        throw new Check.Failed(what + ": " + e.reason() + " (expected: " + reason + ")");
      }
      refusals++;
      return;
    }
    throw new Check.Failed(what + ": accepted (expected: " + reason + ")");
  }
}
