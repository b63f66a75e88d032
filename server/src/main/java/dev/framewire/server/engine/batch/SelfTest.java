package dev.framewire.server.engine.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Warning;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.engine.device.Device;
import dev.framewire.server.engine.device.Worker;
import dev.framewire.server.engine.frame.FramePlanner;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.CpuPool;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.importer.Importer;
import dev.framewire.server.importer.ModelFiles;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Proves a device by drawing a lit triangle and reading it back, the way every frame goes. */
public final class SelfTest implements FrameSink {
  private static final int SIDE = 16;
  private static final String TRIANGLE =
      """
      {"asset": {"version": "2.0"},
       "scenes": [{"nodes": [0]}],
       "nodes": [{"mesh": 0}],
       "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
       "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
       "bufferViews": [{"buffer": 0, "byteLength": 36}],
       "buffers": [{"byteLength": 36, "uri":
         "data:application/octet-stream;base64,AACAvwAAgL8AAAAAAACAPwAAgL8AAAAAAAAAAAAAgD8AAAAA"}]}
      """;

  private boolean passed;

  private SelfTest() {}

  public static void run(Call call, Device device, CpuPool encoders) {
    byte[] text = TRIANGLE.getBytes(UTF_8);
    ByteBuffer file = ByteBuffer.allocateDirect(text.length).put(text).flip();
    var files = new ModelFiles("test.gltf", Map.of("test.gltf", file), Set.of(), true);
    Model model;
    try (var importer = new Importer(Limits.DEFAULT)) {
      model = Model.prepare(importer.load(files, null, call.cancellation()), call.cancellation());
    }
    var request = new FrameRequest(View.DEFAULT.withSize(SIDE, SIDE), null, OutputFormat.RAW, 100);
    RenderScene scene = RenderScene.of(model);
    for (Worker worker : device.workers()) {
      var test = new SelfTest();
      var planner = new FramePlanner(call, worker, scene);
      new FramePipeline(
              call,
              worker,
              1,
              1,
              index ->
                  new JobFrame(
                      call,
                      encoders,
                      scene,
                      index,
                      request,
                      planner.prepare(Environment.studio(), request.view(), SceneOverrides.NONE)))
          .run(test, false);
      if (!test.passed) {
        throw new Failure(
            Reason.UNAVAILABLE, "device " + device.egl() + " has drawn a wrong test picture");
      }
    }
    device.resources().forget(model);
  }

  @Override
  public void start(
      int index, FrameRequest request, ResolvedCamera camera, List<Warning> warnings) {}

  @Override
  public void data(ByteBuffer pixels) {
    int centre = pixels.getInt(4 * (SIDE / 2 * SIDE + SIDE / 2));
    passed = centre >>> 24 == 0xFF && (centre & 0xFFFFFF) != 0 && pixels.getInt(0) >>> 24 == 0;
  }

  @Override
  public void end(long size, List<Warning> warnings, Timings timings) {}
}
