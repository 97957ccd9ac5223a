package flnet.gateway.core.transport;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.CommonMemory;
import flnet.gateway.core.memory.MemoryImport;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.memory.TurnJournal;
import flnet.gateway.core.pipe.Records;
import flnet.gateway.core.ring.RingNode;
import flnet.gateway.core.table.TokenResponse;
import flnet.gateway.core.wire.Message;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A node whose ring thread runs in a {@link RingProcess}. One thread writes to that process and one
 * reads from it, so no caller ever waits for it.
 */
final class ProcessStation implements Station {
  private static final int START_SECONDS = 60;
  private static final int STOP_MILLIS = 1200;

  /** The requests that may wait for the process. It is twice the network's limit on commands. */
  private static final int MAX_CALLS = 16_384;

  /** When the process has been silent for this long, the commands that wait for it are failed. */
  private static final long MAX_SILENCE_NANOS = 3000 * NodeClock.NANOS_PER_MILLI;

  /** In the queue to the process, this stands for the closing of the pipe. */
  private static final Object END = new Object();

  private final Owner owner;
  private final Process process;
  private final NodeClock clock = new SystemClock();
  private final MemoryImport memory;
  private final Thread reader;

  /** It is bounded by {@link #MAX_CALLS}, and the process's limit on events in flight. */
  private final BlockingQueue<Object> toProcess = new LinkedBlockingQueue<>();

  private final Map<Long, BiConsumer<@Nullable Message, @Nullable Throwable>> calls =
      new ConcurrentHashMap<>();
  private final AtomicLong callIds = new AtomicLong();
  private final CompletableFuture<Pipe.Started> started = new CompletableFuture<>();
  private volatile TokenResponse tokenResponse;
  private volatile long heardAtNanos = -CommonMemory.STALE_NANOS;
  private volatile long updateNanos;
  private volatile boolean ended;

  /** Only {@link #watch} uses it, and each of its runs schedules the next. */
  private int silentChecks;

  private volatile boolean closed;

  /** Starts the process, which warms up and then waits for {@link #start}. */
  ProcessStation(NetworkSettings settings, @Nullable Path captures, Owner owner) {
    this.owner = owner;
    process = RingJvm.start(settings.name());
    toProcess.add(new Pipe.Setup(settings, captures == null ? null : captures.toString()));
    RingNode offline = new RingNode(settings.node(), null, 1, clock, new Wire(), event -> true);
    memory = new MemoryImport(clock, offline.snapshot());
    tokenResponse = offline.tokenResponse();
    reader = new Thread(this::read, settings.name() + "-from-ring");
    reader.setDaemon(true);
    reader.start();
    Thread writer = new Thread(this::write, settings.name() + "-to-ring");
    writer.setDaemon(true);
    writer.start();
    watch();
  }

  @Override
  public void start() throws IOException {
    toProcess.add(Pipe.Signal.START);
    Pipe.Started late =
        new Pipe.Started(
            "The ring process did not start within "
                + START_SECONDS
                + " s. Check this machine's load and memory.");
    String problem =
        started.completeOnTimeout(late, START_SECONDS, TimeUnit.SECONDS).join().problem();
    if (problem != null) {
      throw new IOException(problem);
    }
  }

  @Override
  public boolean submit(Request request, BiConsumer<@Nullable Message, @Nullable Throwable> done) {
    if (ended
        || calls.size() >= MAX_CALLS
        || (request.isCommand() && silentNanos() > CommonMemory.STALE_NANOS)) {
      return false;
    }
    long id = callIds.incrementAndGet();
    calls.put(id, done);
    toProcess.add(new Pipe.Call(id, updateNanos, request));
    if (ended) {
      failCalls("The ring process has ended");
      owner.wake();
    }
    return true;
  }

  /** Says that the owner's listeners have had an event. */
  void eventTaken() {
    toProcess.add(Pipe.Signal.EVENT_TAKEN);
  }

  @Override
  public Snapshot snapshot() {
    return memory.snapshot();
  }

  @Override
  public long version() {
    return memory.version();
  }

  @Override
  public TurnJournal journal() {
    return memory.journal();
  }

  @Override
  public TokenResponse tokenResponse() {
    return tokenResponse;
  }

  @Override
  public void close() {
    closed = true;
    toProcess.add(END);
    try {
      // A process that was never started is on no ring, and may still be warming up.
      reader.join(started.isDone() ? STOP_MILLIS : 1);
      process.destroyForcibly().waitFor(STOP_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void write() {
    try (DataOutputStream out = new DataOutputStream(process.getOutputStream())) {
      for (Object word = toProcess.take();
          word != END;
          word = toProcess.poll(Pipe.HEARTBEAT_MILLIS, TimeUnit.MILLISECONDS)) {
        Records.write(out, word == null ? Pipe.Signal.HEARTBEAT : word);
        if (toProcess.isEmpty()) {
          out.flush();
        }
      }
    } catch (IOException | InterruptedException processHasEnded) {
      // The reading thread finds that out too, and reports it.
    }
  }

  private void read() {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(process.getInputStream(), Pipe.BUFFER_BYTES))) {
      while (true) {
        switch (in.readUnsignedByte()) {
          case Pipe.UPDATE -> {
            updateNanos = in.readLong();
            memory.read(in);
          }
          case Pipe.RECORD -> take(Records.read(in, Object.class));
          default -> throw new IOException("it printed on its standard output");
        }
        heardAtNanos = clock.nanos();
        owner.wake();
      }
    } catch (EOFException e) {
      process.onExit().completeOnTimeout(process, STOP_MILLIS, TimeUnit.MILLISECONDS).join();
      ended(
          "The ring process ended"
              + (process.isAlive() ? "" : " with status " + process.exitValue()));
    } catch (IOException | RuntimeException e) {
      ended("The ring process cannot be understood: " + e.getMessage());
    }
  }

  private void take(Object record) {
    if (record instanceof Pipe.Outcome outcome) {
      BiConsumer<@Nullable Message, @Nullable Throwable> done = calls.remove(outcome.id());
      Pipe.Failure failure = outcome.failure();
      if (done != null) {
        done.accept(outcome.response(), failure == null ? null : failure.exception());
      }
    } else if (record instanceof NetworkEvent event) {
      owner.offer(event);
    } else if (record instanceof TokenResponse response) {
      tokenResponse = response;
    } else if (record instanceof Pipe.Warning warning) {
      owner.warn(warning.text());
    } else if (record instanceof Pipe.RefusedRealTime refusal) {
      owner.refusedRealTime(refusal.text());
    } else if (record instanceof Pipe.Started answer) {
      started.complete(answer);
    } else if (record instanceof Pipe.Died died) {
      owner.warn("The ring thread failed at " + String.join(", from ", died.stack()));
      owner.died(new RingProcessException(died.cause()));
    }
  }

  private long silentNanos() {
    return clock.nanos() - heardAtNanos;
  }

  /** Runs each second, since both of the pipes' threads may be stuck behind a frozen process. */
  private void watch() {
    boolean silent = started.isDone() && silentNanos() > MAX_SILENCE_NANOS;
    // After a pause of this process the reading thread needs a moment, so one look is not enough.
    if (!silent && silentChecks >= 2) {
      owner.warn("The ring process responds again.");
    }
    silentChecks = silent ? silentChecks + 1 : 0;
    if (silentChecks == 2) {
      owner.warn(
          "The ring process "
              + process.pid()
              + " does not respond, so all values are Bad. Check whether it was stopped or the machine is swapping; if this lasts, restart the gateway.");
    }
    if (silentChecks >= 2) {
      failCalls("The ring process does not respond");
      owner.wake();
    }
    if (!ended) {
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run).execute(this::watch);
    }
  }

  /** The calls stay in the map, and so count against its bound, until the process answers them. */
  private void failCalls(String why) {
    calls
        .keySet()
        .forEach(
            id -> {
              BiConsumer<@Nullable Message, @Nullable Throwable> done =
                  calls.replace(id, (response, failure) -> {});
              if (done != null) {
                done.accept(null, new FlnetException(FlnetException.Reason.NO_ANSWER, why));
              }
            });
  }

  private void ended(String how) {
    ended = true;
    process.destroyForcibly();
    boolean beforeStart =
        started.complete(
            new Pipe.Started(
                how
                    + ". Its own words, if any, are on standard error; check "
                    + RingJvm.OPTIONS_VARIABLE
                    + " and this machine's memory."));
    failCalls(how);
    if (!closed && !beforeStart) {
      owner.died(new RingProcessException(how));
    }
    owner.wake();
  }

  /** A failure in the other process, about which a stack trace of this one would tell nothing. */
  private static final class RingProcessException extends RuntimeException {
    RingProcessException(String text) {
      super(text, null, false, false);
    }
  }
}
