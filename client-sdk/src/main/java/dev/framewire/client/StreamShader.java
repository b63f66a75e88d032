package dev.framewire.client;

import dev.framewire.internal.ViewOptions;
import dev.framewire.v1.Command;
import dev.framewire.v1.RunShader;
import dev.framewire.v1.Uniform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A fragment shader on the server. */
public final class StreamShader extends StreamResource {
  StreamShader(CommandLog log, Receipt created) {
    super(log, created);
  }

  /** Runs it over level 0 of a 2D texture, as {@link #run(StreamTexture, int, int, Map)} does. */
  public Receipt run(StreamTexture target, Map<String, ?> uniforms) {
    return run(target, 0, 0, uniforms);
  }

  /**
   * Runs it once for each texel of one level of a layer, slice or face.
   *
   * @param uniforms by name: a {@link Number} or a {@link Boolean}; a {@code float[]}, {@code
   *     double[]} or {@code int[]} for a vector, a column-major matrix or an array; and a {@link
   *     StreamTexture} for each sampler. Numbers keep their values from run to run.
   */
  public Receipt run(StreamTexture target, int level, int z, Map<String, ?> uniforms) {
    var run = RunShader.newBuilder().setShader(id()).setTarget(target.id()).setLevel(level).setZ(z);
    List<StreamResource> used = new ArrayList<>(List.of(this, target));
    uniforms.forEach(
        (name, value) -> {
          if (value instanceof StreamTexture texture) {
            used.add(texture);
            run.putTextures(name, texture.id());
          } else {
            run.putUniforms(
                name,
                Uniform.newBuilder().addAllValues(numbers(name, value).boxed().toList()).build());
          }
        });
    return log().send(Command.newBuilder().setRunShader(run), used);
  }

  private static DoubleStream numbers(String name, Object value) {
    if (value instanceof Number number) {
      return DoubleStream.of(number.doubleValue());
    } else if (value instanceof Boolean truth) {
      return DoubleStream.of(truth ? 1 : 0);
    } else if (value instanceof double[] doubles) {
      return DoubleStream.of(doubles);
    } else if (value instanceof int[] ints) {
      return IntStream.of(ints).asDoubleStream();
    } else if (value instanceof float[] floats) {
      return IntStream.range(0, floats.length).mapToDouble(i -> floats[i]);
    }
    throw ViewOptions.invalid(
        "uniform " + name,
        String.valueOf(value),
        "a number, a boolean, an array of numbers or a texture");
  }
}
