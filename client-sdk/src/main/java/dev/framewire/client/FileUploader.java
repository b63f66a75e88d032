package dev.framewire.client;

import dev.framewire.v1.Digest;
import dev.framewire.v1.FileNames;
import dev.framewire.v1.Missing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Gives the server, on one call, the files that it lacks. It sends only files of that call's scene
 * and environments. It sends on the thread that calls it, and nothing else may send meanwhile.
 */
final class FileUploader<Q> {
  /** How much is sent at a time without the server asking for it. */
  private static final int MAX_EAGER_BYTES = 4 * Asset.SMALL;

  /** Receives the progress of one attempt's uploads. */
  interface ProgressListener {
    void update(long sent, long total);
  }

  private final Call<Q, ?> call;
  private final Function<Digest, Q> fileMessage;
  private final Function<FileNames, Q> namesMessage;
  private final SceneContent scene;
  private final ProgressListener progress;
  private final Map<String, Asset> assets = new LinkedHashMap<>();
  private long sent;
  private long total;

  /** The functions wrap a {@code file} and a {@code names} in the call's request type. */
  FileUploader(
      Call<Q, ?> call,
      Function<Digest, Q> fileMessage,
      Function<FileNames, Q> namesMessage,
      SceneContent scene,
      ProgressListener meter) {
    this.call = call;
    this.fileMessage = fileMessage;
    this.namesMessage = namesMessage;
    this.scene = scene;
    this.progress = meter;
  }

  /** Lets the server ask for one more file, such as an environment. */
  void add(Asset asset) {
    assets.putIfAbsent(asset.digest().getSha256(), asset);
  }

  /** Sends the small files that no server has seen, before the message that names them. */
  void sendSmallFiles() {
    addSceneFiles();
    var fresh = new ArrayList<Asset>();
    long size = 0;
    for (Asset asset : assets.values()) {
      if (size < MAX_EAGER_BYTES && asset.claimEagerSend()) {
        fresh.add(asset);
        size += asset.digest().getSize();
      }
    }
    send(fresh);
  }

  void answer(Missing missing) {
    addSceneFiles();
    var wanted = new ArrayList<Asset>();
    for (Digest digest : missing.getDigestsList()) {
      Asset asset = assets.get(digest.getSha256());
      if (asset == null) {
        throw Errors.protocol("it asked for a file that the call does not name");
      }
      wanted.add(asset);
    }
    send(wanted);
    if (missing.getNamesCount() > 0) {
      var names = FileNames.newBuilder();
      names.putAllFiles(scene.resolve(missing.getNamesList()));
      sendSmallFiles();
      call.send(namesMessage.apply(names.build()));
    }
  }

  private void addSceneFiles() {
    scene.assets().forEach(this::add);
  }

  private void send(List<Asset> files) {
    for (Asset asset : files) {
      total += asset.digest().getSize();
    }
    for (Asset asset : files) {
      if (!call.send(fileMessage.apply(asset.digest()))) {
        return;
      }
      asset.read(this::sendPiece);
    }
  }

  private boolean sendPiece(ByteBuffer piece) {
    boolean open = call.sendData(piece);
    if (open) {
      sent += piece.remaining();
      progress.update(sent, total);
    }
    return open;
  }
}
