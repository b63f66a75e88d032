package dev.framewire.server.render.lighting;

import dev.framewire.server.render.device.Resource;
import dev.framewire.server.transfer.Upload;

/** An environment's light, in just enough cells to choose the directions of its shadows. */
public record EnvironmentLights(Environment environment) implements Resource<LightTree> {
  @Override
  public Object owner() {
    return environment.owner();
  }

  @Override
  public long estimatedBytes() {
    return 80 << 10;
  }

  @Override
  public LightTree load(Upload upload) {
    return new LightTree(environment.panorama().resized(512, 256)).coarse();
  }
}
