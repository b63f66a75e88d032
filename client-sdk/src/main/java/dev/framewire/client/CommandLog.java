package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.v1.Command;
import dev.framewire.v1.Digest;
import dev.framewire.v1.Draw;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.Result;
import dev.framewire.v1.SceneSource;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Numbers and sends a stream's commands, and keeps each until its result has come, so that it can
 * go to another server. Thread-safe. It completes no future while it holds its monitor.
 */
final class CommandLog {
  private static final ByteBuffer NO_DATA = ByteBuffer.allocate(0);

  /** Refused commands are kept until sync, which throws the first that nobody has awaited. */
  private static final int MAX_REFUSALS = 1024;

  /** The stream's side of the connection. */
  interface Owner {
    /** True on the thread that receives. */
    boolean isReceiver();

    /** Ends the call: after what has been sent, or at once. */
    void end(boolean atOnce);
  }

  /** What is sent to a new server after a reconnection. */
  record RestoreState(StreamState.Snapshot snapshot, List<PendingCommand> pending) {}

  private final boolean everyFrame;
  private final ByteBufferPool memory;
  private final StreamState state;

  /** Held while a command and its data go out. */
  private final ReentrantLock sending = new ReentrantLock();

  private int holds;
  private List<Asset> viewFiles;

  private final Deque<PendingCommand> pending = new ArrayDeque<>();
  private final Set<Long> resources = new HashSet<>();
  private final Deque<Receipt> refused = new ArrayDeque<>();
  private volatile @Nullable Owner owner;
  private @Nullable Call<OpenStreamRequest, ?> call;
  private long lastNumber;
  private long lastFrame;
  private long lostThrough;
  private FramewireException.@Nullable ResourcesLost loss;
  private boolean lossReported = true;
  private @Nullable RuntimeException failure;
  private volatile boolean failureReported;
  private boolean closed;

  CommandLog(StreamOptions options, ByteBufferPool memory) {
    this.memory = memory;
    everyFrame = options.isEveryFrame();
    state = new StreamState(options);
    viewFiles = options.view().assets();
  }

  Receipt send(Command.Builder command, List<? extends StreamResource> used) {
    return send(command, new PendingCommand.Attachments(used, null), NO_DATA).receipt();
  }

  Receipt write(Command.Builder command, StreamResource target, ByteBuffer data) {
    return send(command, new PendingCommand.Attachments(List.of(target), null), data).receipt();
  }

  /** Sends a command that names files, and those of them that the server may lack. */
  Receipt sendWithFiles(Command.Builder command, List<Asset> files, List<String> nodes) {
    return send(command, new PendingCommand.Attachments(List.of(), null, files, nodes), NO_DATA)
        .receipt();
  }

  synchronized List<String> objectNames() {
    return state.objects().names();
  }

  CompletableFuture<Readback> read(Command.Builder command, List<StreamResource> used) {
    PendingCommand read = send(command, new PendingCommand.Attachments(used, null), NO_DATA);
    return read.receipt()
        .watch()
        .thenApply(
            result ->
                new Readback(
                    new PooledBytes(memory, read.collected()), new Timings(result.getTimings())));
  }

  CompletableFuture<Timings> read(
      Command.Builder command, List<StreamResource> used, Consumer<ByteBuffer> pieces) {
    return send(command, new PendingCommand.Attachments(used, pieces), NO_DATA)
        .receipt()
        .watch()
        .thenApply(result -> new Timings(result.getTimings()));
  }

  void delete(StreamResource resource) {
    synchronized (this) {
      if (closed || failure != null || !resources.remove(resource.id())) {
        return;
      }
    }
    // Its creation may yet be refused, which is reported once and not again here.
    send(Command.newBuilder().setDelete(resource.id()), List.of(resource)).watch();
  }

  void together(Runnable commands) {
    sending.lock();
    holds++;
    try {
      commands.run();
    } finally {
      try {
        if (--holds == 0 && !everyFrame) {
          send(Command.newBuilder().setDraw(Draw.getDefaultInstance()), List.of());
        }
      } finally {
        sending.unlock();
      }
    }
  }

  void sync() {
    PendingCommand last;
    synchronized (this) {
      last = pending.peekLast();
    }
    if (last != null) {
      await(last.receipt().result().handle((result, thrown) -> true));
    }
    Optional<Receipt> unseen;
    synchronized (this) {
      throwPendingFailure();
      unseen = refused.stream().filter(receipt -> !receipt.isWatched()).findFirst();
      refused.clear();
    }
    unseen.ifPresent(Receipt::await);
  }

  void close() {
    Owner stream;
    boolean waits;
    synchronized (this) {
      if (closed) {
        return;
      }
      stream = requireNonNull(owner);
      waits = !failureReported && !stream.isReceiver();
    }
    try {
      if (waits) {
        sync();
      }
    } finally {
      boolean done;
      synchronized (this) {
        closed = true;
        done = call != null && pending.stream().allMatch(next -> next.receipt().result().isDone());
        notifyAll();
      }
      stream.end(!done);
    }
  }

  /** Waits for a future of the stream's, and throws its failure. */
  <T> T await(CompletableFuture<T> future) {
    if (!future.isDone() && requireNonNull(owner).isReceiver()) {
      throw new IllegalStateException("a stream's callback cannot wait for the stream");
    }
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw Errors.interrupted(e);
    } catch (ExecutionException e) {
      synchronized (this) {
        failureReported |= Objects.equals(e.getCause(), failure);
        lossReported |= Objects.equals(e.getCause(), loss);
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    }
  }

  // The methods below are called by StreamCall.

  synchronized void setOwner(Owner stream) {
    owner = stream;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  synchronized void opened(SceneInfo info) {
    state.objects().start(info);
  }

  synchronized RestoreState restoreState() {
    return new RestoreState(state.snapshot(), List.copyOf(pending));
  }

  /** Lets commands go to a call that has been sent the {@link RestoreState}. */
  synchronized void connected(Call<OpenStreamRequest, ?> ready) {
    call = ready;
    notifyAll();
  }

  /** Blocks new commands, and completes or fails the pending ones that cannot be sent again. */
  void disconnected(FramewireException cause) {
    List<Runnable> settle = new ArrayList<>();
    synchronized (this) {
      call = null;
      var lost = new FramewireException.ResourcesLost(cause);
      lostThrough = lastNumber;
      boolean hadResources =
          !resources.isEmpty() || pending.stream().anyMatch(PendingCommand::needsResources);
      lossReported &= !hadResources;
      loss = lost;
      resources.clear();
      for (Iterator<PendingCommand> all = pending.iterator(); all.hasNext(); ) {
        PendingCommand next = all.next();
        Command command = next.command();
        // Drawn without the resources, it would not be the picture that was asked for.
        boolean picture =
            command.hasReadFrame() || command.hasPick() || (everyFrame && command.hasDraw());
        if (command.hasDraw() && command.getNumber() <= lastFrame) {
          settle.add(() -> next.complete(Result.getDefaultInstance()));
        } else if (next.needsResources() || (picture && hadResources)) {
          settle.add(() -> next.fail(lost));
        } else if (next.isPartlyRead()) {
          settle.add(() -> next.fail(cause));
        } else {
          continue;
        }
        all.remove();
      }
    }
    // A callback that sends a command waits for the new connection, which this thread has to make.
    StreamCall.start("framewire-stream-loss", () -> settle.forEach(Runnable::run));
  }

  /** Fails every command, now and later. */
  void fail(RuntimeException cause) {
    List<PendingCommand> failed;
    synchronized (this) {
      failure = failure == null ? cause : failure;
      failed = List.copyOf(pending);
      pending.clear();
      notifyAll();
    }
    failed.forEach(command -> command.fail(cause));
  }

  /** The oldest pending command, if it has this number. Null for a replayed command. */
  synchronized @Nullable PendingCommand pendingCommand(long number) {
    PendingCommand first = pending.peekFirst();
    return first != null && first.command().getNumber() == number ? first : null;
  }

  void complete(Result result) {
    PendingCommand done = pendingCommand(result.getCommand());
    if (done == null) {
      return;
    }
    synchronized (this) {
      if (result.getReasonValue() == 0) {
        state.accepted(done);
      } else {
        resources.remove(result.getCommand());
        refused.removeIf(Receipt::isWatched);
        if (refused.size() < MAX_REFUSALS) {
          refused.add(done.receipt());
        }
      }
    }
    done.complete(result);
    synchronized (this) {
      pending.remove(done);
    }
  }

  synchronized void shown(StreamFrame frame) {
    lastFrame = frame.command();
    state.shown(frame);
  }

  /** Sends files, and then the command that names them. */
  static void transmit(Call<OpenStreamRequest, ?> to, Command command, List<Asset> files) {
    for (Asset file : files) {
      to.send(OpenStreamRequest.newBuilder().setFile(file.digest()).build());
      file.read(to::sendData);
    }
    to.send(OpenStreamRequest.newBuilder().setCommand(command).build());
  }

  private PendingCommand send(
      Command.Builder command, PendingCommand.Attachments extra, ByteBuffer data) {
    sending.lock();
    try {
      PendingCommand next;
      List<Asset> files;
      Call<OpenStreamRequest, ?> to;
      synchronized (this) {
        to = awaitConnection();
        extra.used().forEach(this::checkUsable);
        command.setNumber(++lastNumber).setDataSize(data.remaining()).setHold(holds > 0);
        next = new PendingCommand(command.build(), new Receipt(this, lastNumber), extra);
        files = filesToSend(next);
        pending.add(next);
        if (PendingCommand.creates(next.command())) {
          resources.add(lastNumber);
        }
      }
      transmitInFull(to, next, files, data);
      return next;
    } finally {
      sending.unlock();
    }
  }

  /**
   * Leaves out the files that the stream holds on the server: the last view's, and a shown model's.
   */
  private List<Asset> filesToSend(PendingCommand next) {
    Set<Digest> held = new HashSet<>();
    if (next.command().hasSetView()) {
      viewFiles.forEach(file -> held.add(file.digest()));
      viewFiles = next.files();
    } else if (next.command().hasAddObject() && isShown(next.command().getAddObject().getModel())) {
      held.addAll(next.command().getAddObject().getModel().getFilesMap().values());
    }
    return next.files().stream().filter(file -> held.add(file.digest())).toList();
  }

  /** True if an object will show the model when the pending commands have been done. */
  private boolean isShown(SceneSource model) {
    for (Iterator<PendingCommand> earlier = pending.descendingIterator(); earlier.hasNext(); ) {
      Command command = earlier.next().command();
      if (command.hasRemoveObject() || command.getAddObject().getModel().equals(model)) {
        return command.hasAddObject();
      }
    }
    return state.objects().shows(model);
  }

  private void transmitInFull(
      Call<OpenStreamRequest, ?> to, PendingCommand next, List<Asset> files, ByteBuffer data) {
    try {
      transmit(to, next.command(), files);
      to.sendData(data);
    } catch (RuntimeException e) {
      // Half a command has gone out, and nothing can follow it.
      fail(e);
      failureReported = true;
      requireNonNull(owner).end(true);
      throw e;
    }
  }

  private Call<OpenStreamRequest, ?> awaitConnection() {
    while (true) {
      if (closed) {
        throw new IllegalStateException("the stream is closed");
      }
      throwPendingFailure();
      if (call != null) {
        return call;
      }
      try {
        wait();
      } catch (InterruptedException e) {
        throw Errors.interrupted(e);
      }
    }
  }

  private void throwPendingFailure() {
    if (failure != null) {
      failureReported = true;
      throw failure;
    }
    if (loss != null && !lossReported) {
      lossReported = true;
      throw loss;
    }
  }

  private void checkUsable(StreamResource resource) {
    if (!equals(resource.log())) {
      throw new IllegalArgumentException("the resource belongs to another stream");
    }
    if (resource.id() <= lostThrough) {
      throw requireNonNull(loss);
    }
  }
}
