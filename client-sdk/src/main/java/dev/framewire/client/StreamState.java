package dev.framewire.client;

import dev.framewire.v1.Command;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a stream must tell a new server so that it shows the same picture. Its owner guards it. */
final class StreamState {
  private final double secondsPerDraw;

  /**
   * The last command that took effect, for the playback and for each node's visibility and place.
   */
  private final Map<String, Command> replay = new HashMap<>();

  private dev.framewire.v1.View view;
  private @Nullable Environment environment;
  private @Nullable Double playedTo;
  private long lastSeek;

  StreamState(StreamOptions options) {
    secondsPerDraw = options.isEveryFrame() ? 1 / options.frameRate() : 0;
    view = options.view().toProto();
    environment = options.view().environment().orElse(null);
  }

  /** Notes a command that has taken effect, and the environment of a new view. */
  void accepted(Command command, @Nullable Environment newEnvironment) {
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
        environment = newEnvironment;
      }
      case SET_CAMERA -> view = view.toBuilder().setCamera(command.getSetCamera()).build();
      case PLAY -> replay.put("play", command);
      case SET_NODE_VISIBLE ->
          replay.put("visible " + command.getSetNodeVisible().getNode(), command);
      case SET_NODE_TRANSFORM ->
          replay.put("transform " + command.getSetNodeTransform().getNode(), command);
      default -> {}
    }
  }

  void shown(StreamFrame frame) {
    Command play = replay.get("play");
    if (play != null && frame.command() >= lastSeek) {
      frame.time().ifPresent(time -> playedTo = time + play.getPlay().getSpeed() * secondsPerDraw);
    }
  }

  dev.framewire.v1.View view() {
    return view;
  }

  @Nullable Environment environment() {
    return environment;
  }

  /** The commands to send again, with their own numbers and in order. */
  List<Command> commands() {
    return replay.values().stream()
        .sorted(Comparator.comparingLong(Command::getNumber))
        .map(this::resumed)
        .toList();
  }

  private Command resumed(Command command) {
    Command.Builder again = command.toBuilder().setHold(false);
    if (command.hasPlay() && playedTo != null) {
      again.getPlayBuilder().setTime(playedTo);
    }
    return again.build();
  }
}
