package dev.framewire.server.wire;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.engine.stream.command.StreamFrame;
import dev.framewire.server.engine.stream.command.StreamSink;
import dev.framewire.server.scene.View;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.ReadStart;
import dev.framewire.v1.Result;
import dev.framewire.v1.StreamFrameStart;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** Sends what a render stream produces, as the protocol's messages. */
record StreamReplies(BlockingCall<?, OpenStreamResponse> messages) implements StreamSink {
  @Override
  public void frameStart(StreamFrame frame) {
    View view = frame.drawn();
    StreamFrameStart.Builder start =
        StreamFrameStart.newBuilder()
            .setIndex(frame.index())
            .setCommand(frame.command())
            .setWidth(view.width())
            .setHeight(view.height())
            .setViewWidth(frame.viewWidth())
            .setViewHeight(frame.viewHeight())
            .setChannelValue(Replies.number(view.channel()))
            .setCamera(Replies.camera(frame.camera()))
            .addAllPose(frame.camera().pose())
            .addAllIntrinsics(frame.camera().intrinsics(frame.viewWidth(), frame.viewHeight()))
            .setQualityValue(Replies.number(view.quality()))
            .setSettled(frame.settled());
    Optional.ofNullable(view.time()).ifPresent(start::setTime);
    for (StreamFrame.Tile tile : frame.tiles()) {
      Region region = tile.region();
      start
          .addTilesBuilder()
          .setFormatValue(Replies.number(tile.format()))
          .setSize(tile.bytes().remaining())
          .setKeyFrame(!tile.codec().isEmpty())
          .setCodec(tile.codec())
          .getRegionBuilder()
          .setX(region.x())
          .setY(region.y())
          .setWidth(region.width())
          .setHeight(region.height());
    }
    messages.send(OpenStreamResponse.newBuilder().setFrameStart(start).build());
  }

  @Override
  public void frameEnd(long size, List<Warning> warnings, Timings timings) {
    messages.send(
        OpenStreamResponse.newBuilder()
            .setFrameEnd(Replies.frameEnd(size, warnings, timings))
            .build());
  }

  @Override
  public void readStart(long command, long size) {
    messages.send(
        OpenStreamResponse.newBuilder()
            .setReadStart(ReadStart.newBuilder().setCommand(command).setSize(size))
            .build());
  }

  @Override
  public void data(ByteBuffer bytes) {
    messages.sendData(bytes);
  }

  @Override
  public void result(long command, StreamSink.Outcome outcome) {
    Result.Builder result = Result.newBuilder().setCommand(command);
    Failure refusal = outcome.refusal();
    if (refusal != null) {
      result.setReasonValue(Replies.number(refusal.reason())).setMessage(refusal.getMessage());
    }
    StreamSink.Hit hit = outcome.hit();
    if (hit != null) {
      result.getHitBuilder().setPoint(Replies.vector(hit.point()));
      if (hit.node() >= 0) {
        result.getHitBuilder().setNode(hit.node()).setObject(hit.object());
      }
    }
    Optional.ofNullable(outcome.timings()).map(Replies::timings).ifPresent(result::setTimings);
    messages.send(OpenStreamResponse.newBuilder().setResult(result).build());
  }
}
