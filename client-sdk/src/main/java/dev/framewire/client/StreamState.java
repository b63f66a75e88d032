package dev.framewire.client;

import dev.framewire.v1.Command;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a stream must tell a new server so that it shows the same picture. Its owner guards it. */
final class StreamState {
  private final double secondsPerDraw;
  private final StreamObjects objects = new StreamObjects();

  /** The last command for each light, in the order of the server's list. */
  private final Map<String, Command> lights = new LinkedHashMap<>();

  /**
   * A light that is removed by index depends on all before it, so later commands do not replace
   * those.
   */
  private int lightsRemovedByIndex;

  private dev.framewire.v1.View view;
  private List<Asset> viewFiles;
  private long lastViewCommand;
  private @Nullable Command play;
  private @Nullable Double playedTo;
  private long lastSeek;

  /**
   * How to start on a new server.
   *
   * @param replay the commands to send first, with rising numbers
   */
  record Snapshot(dev.framewire.v1.View view, List<Asset> viewFiles, List<Replay> replay) {}

  StreamState(StreamOptions options) {
    secondsPerDraw = options.isEveryFrame() ? 1 / options.frameRate() : 0;
    view = options.view().toProto();
    viewFiles = options.view().assets();
  }

  StreamObjects objects() {
    return objects;
  }

  /** Notes a command that has taken effect. */
  void accepted(PendingCommand done) {
    Command command = done.command();
    switch (command.getKindCase()) {
      case SET_VIEW -> {
        var next = command.getSetView();
        if (next.hasTime() != view.hasTime()
            || next.getTime() != view.getTime()
            || !next.getAnimation().equals(view.getAnimation())) {
          playedTo = null;
          lastSeek = command.getNumber();
        }
        view = next;
        viewFiles = done.files();
        lastViewCommand = command.getNumber();
      }
      case SET_CAMERA -> {
        view = view.toBuilder().setCamera(command.getSetCamera()).build();
        lastViewCommand = command.getNumber();
      }
      case PLAY -> play = command;
      case SET_NODE_VISIBLE -> objects.changedNode(command, command.getSetNodeVisible().getNode());
      case SET_NODE_TRANSFORM ->
          objects.changedNode(command, command.getSetNodeTransform().getNode());
      case ADD_OBJECT -> objects.added(done);
      case CHANGE_OBJECT -> objects.changed(command, done.files());
      case REMOVE_OBJECT -> objects.removed(command);
      case SET_LIGHT ->
          lights.put(lightsRemovedByIndex + " set " + command.getSetLight().getName(), command);
      case REMOVE_LIGHT -> removedLight(command);
      default -> {}
    }
  }

  void shown(StreamFrame frame) {
    if (play != null && frame.command() >= lastSeek) {
      double step = play.getPlay().getSpeed() * secondsPerDraw;
      frame.time().ifPresent(time -> playedTo = time + step);
    }
  }

  Snapshot snapshot() {
    List<Replay> commands = objects.membership();
    var first = view.toBuilder();
    if (!commands.isEmpty() && lastViewCommand > 0) {
      // The view may name something of an object that is not there yet.
      first.clearObjects().clearVariant().clearAnimation().getCameraBuilder().clearName();
      commands.add(
          new Replay(
              Command.newBuilder().setNumber(lastViewCommand).setSetView(view).build(), viewFiles));
    }
    commands.addAll(objects.changes());
    lights.values().forEach(command -> commands.add(new Replay(command.toBuilder())));
    if (play != null) {
      Command.Builder resumed = play.toBuilder();
      if (playedTo != null) {
        resumed.getPlayBuilder().setTime(playedTo);
      }
      commands.add(new Replay(resumed));
    }
    return new Snapshot(first.build(), viewFiles, inOrder(commands));
  }

  /** The removal is kept, since the scene may have started with a light of that name. */
  private void removedLight(Command command) {
    String name = command.getRemoveLight();
    if (StreamObjects.index(name) >= 0) {
      lights.put(lightsRemovedByIndex++ + " remove " + name, command);
    } else {
      lights.remove(lightsRemovedByIndex + " set " + name);
      lights.put(lightsRemovedByIndex + " remove " + name, command);
    }
  }

  /** Hands the commands' own numbers out again in rising order, as the server requires. */
  private static List<Replay> inOrder(List<Replay> commands) {
    var numbers =
        commands.stream().mapToLong(next -> next.command().getNumber()).sorted().iterator();
    var ordered = new ArrayList<Replay>();
    for (Replay next : commands) {
      ordered.add(
          new Replay(
              next.command().toBuilder().setNumber(numbers.nextLong()).setHold(false).build(),
              next.files()));
    }
    return ordered;
  }
}
