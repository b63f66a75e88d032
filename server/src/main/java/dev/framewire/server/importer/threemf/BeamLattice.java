package dev.framewire.server.importer.threemf;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Xml;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/** Turns the beams and balls of one 3MF beam lattice into triangles. */
final class BeamLattice {
  /** A lattice of more beams than this gets half as many sides, as each is thin in the picture. */
  private static final int MAX_FINE_BEAMS = 20_000;

  /** Takes the triangles. */
  interface Sink {
    void accept(int a, int b, int c, ThreeMfProperties.@Nullable Property property);
  }

  private record Beam(
      int from,
      int to,
      double fromRadius,
      double toRadius,
      ThreeMfProperties.@Nullable Property property) {}

  private record Ball(double radius, ThreeMfProperties.@Nullable Property property) {}

  private final FloatList positions;
  private final Budget budget;
  private final double radius;
  private final double minLength;
  private final double ballRadius;
  private final String ballMode;
  private final String cap;
  private final List<Beam> beams = new ArrayList<>();
  private final Map<Integer, Ball> balls = new TreeMap<>();

  /** Starts at the {@code beamlattice} tag. New vertices are added to the mesh's positions. */
  BeamLattice(Xml xml, FloatList positions, Budget budget) {
    this.positions = positions;
    this.budget = budget;
    radius = xml.number("radius", 0);
    minLength = xml.number("minlength", 0);
    ballRadius = xml.number("ballradius", 0);
    ballMode = xml.text("ballmode");
    cap = xml.text("cap");
  }

  void addBeam(Xml xml, int from, int to, ThreeMfProperties.@Nullable Property property) {
    double length = position(from).distance(position(to));
    if (!(length > 0 && length >= minLength)) {
      return;
    }
    budget.reserve(1, 256);
    double fromRadius = xml.number("r1", radius);
    var beam = new Beam(from, to, fromRadius, xml.number("r2", fromRadius), property);
    beams.add(beam);
    addCap(from, beam.fromRadius, xml.text("cap1"), property);
    addCap(to, beam.toRadius, xml.text("cap2"), property);
  }

  private void addCap(
      int vertex, double beamRadius, String own, ThreeMfProperties.@Nullable Property property) {
    if (!(own.isEmpty() ? cap : own).equals("butt")) {
      addBall(vertex, beamRadius, property);
    }
    if (ballMode.equals("all")) {
      addBall(vertex, ballRadius, property);
    }
  }

  void addBall(Xml xml, int vertex, ThreeMfProperties.@Nullable Property property) {
    budget.reserve(1, 128);
    addBall(vertex, xml.number("r", ballRadius), property);
  }

  /** Of the spheres at one vertex, only the largest shows. */
  private void addBall(int vertex, double size, ThreeMfProperties.@Nullable Property property) {
    balls.merge(
        vertex, new Ball(size, property), (old, other) -> other.radius > old.radius ? other : old);
  }

  void triangulate(Sink sink) {
    int sides = beams.size() > MAX_FINE_BEAMS ? 6 : 12;
    for (Beam beam : beams) {
      Vector3d axis = position(beam.to).sub(position(beam.from));
      double length = axis.length();
      double[] profile = {0, 0, 0, beam.fromRadius, length, beam.toRadius, length, 0};
      revolve(position(beam.from), axis.normalize(), profile, sides, beam.property, sink);
    }
    balls.forEach(
        (vertex, ball) -> {
          var profile = new double[sides + 2];
          for (int ring = 0; ring <= sides / 2; ring++) {
            double angle = 2 * Math.PI * ring / sides;
            profile[ring * 2] = -Math.cos(angle) * ball.radius;
            profile[ring * 2 + 1] = ring == sides / 2 ? 0 : Math.sin(angle) * ball.radius;
          }
          revolve(position(vertex), new Vector3d(0, 0, 1), profile, sides, ball.property, sink);
        });
  }

  /** The profile is pairs of a height and a radius, and starts and ends on the axis. */
  private void revolve(
      Vector3d base,
      Vector3d axis,
      double[] profile,
      int sides,
      ThreeMfProperties.@Nullable Property property,
      Sink sink) {
    Vector3d u =
        (Math.abs(axis.x) < 0.5 ? new Vector3d(1, 0, 0) : new Vector3d(0, 1, 0))
            .cross(axis)
            .normalize();
    Vector3d v = axis.cross(u, new Vector3d());
    int first = positions.size() / 3;
    int rings = profile.length / 2;
    for (int i = 0; i < rings * sides; i++) {
      double angle = 2 * Math.PI * (i % sides) / sides;
      int at = i / sides * 2;
      Vector3d point =
          new Vector3d(base)
              .fma(profile[at], axis)
              .fma(Math.cos(angle) * profile[at + 1], u)
              .fma(Math.sin(angle) * profile[at + 1], v);
      positions.add((float) point.x, (float) point.y, (float) point.z);
    }
    for (int ring = 0; ring + 1 < rings; ring++) {
      for (int side = 0; side < sides; side++) {
        int a = first + ring * sides + side;
        int b = first + ring * sides + (side + 1) % sides;
        if (ring > 0) {
          sink.accept(a, b, b + sides, property);
        }
        if (ring + 2 < rings) {
          sink.accept(a, b + sides, a + sides, property);
        }
      }
    }
  }

  private Vector3d position(int vertex) {
    return new Vector3d(
        positions.get(vertex * 3), positions.get(vertex * 3 + 1), positions.get(vertex * 3 + 2));
  }
}
