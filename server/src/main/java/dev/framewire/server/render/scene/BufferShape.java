package dev.framewire.server.render.scene;

import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Point;
import java.util.List;
import java.util.Map;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A mesh in a render stream's buffers. Only the device knows where its vertices really are. */
public final class BufferShape implements Shape {
  private final SceneOverrides.BufferMesh mesh;
  private final VertexBounds bounds;

  public BufferShape(SceneOverrides.BufferMesh mesh) {
    this.mesh = mesh;
    Point min = mesh.boundsMin();
    Point max = mesh.boundsMax();
    float[] corners = new float[3 * 8];
    for (int i = 0; i < 8; i++) {
      corners[3 * i] = (float) ((i & 1) == 0 ? min.x() : max.x());
      corners[3 * i + 1] = (float) ((i & 2) == 0 ? min.y() : max.y());
      corners[3 * i + 2] = (float) ((i & 4) == 0 ? min.z() : max.z());
    }
    bounds = VertexBounds.of(corners, null);
  }

  public Material material() {
    return new Material(
        "",
        mesh.color()[3] < 1 ? Material.AlphaMode.BLEND : Material.AlphaMode.OPAQUE,
        true,
        false,
        false,
        Map.of(
            Factor.BASE_COLOR, mesh.color(),
            Factor.METALLIC, new float[] {0},
            Factor.ROUGHNESS, new float[] {0.6f}),
        Map.of());
  }

  /** In pixels. */
  public float pointSize() {
    return mesh.pointSize();
  }

  @Override
  public Traits traits() {
    return new Traits(mesh.mode(), mesh.normals() != null, false, mesh.colors() != null, 0);
  }

  @Override
  public int count() {
    return mesh.count();
  }

  @Override
  public VertexBounds bounds() {
    return bounds;
  }

  @Override
  public Vector3dc origin() {
    return new Vector3d();
  }

  @Override
  public Shape.Arrays arrays(Resources resources, UniformArena arena) {
    return new Shape.Arrays(
        mesh.positions(), mesh.normals(), null, mesh.colors(), List.of(), mesh.indices());
  }
}
