package flnet.gateway.core.transport;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.memory.MemoryExport;
import flnet.gateway.core.pipe.Records;
import flnet.gateway.core.wire.Message;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The program of a ring process: one node, and nothing else that could pause its JVM. A {@link
 * ProcessStation} starts it and talks to it as {@link Pipe} says. The ring thread never touches the
 * pipes, so an owner that is slow or frozen holds up only the threads that do.
 */
final class RingProcess implements Station.Owner {
  /** After this many heartbeats are missed, which is 3 s, the node reports an upper-layer error. */
  private static final int MAX_MISSED_HEARTBEATS = 6;

  /** The events that may be on their way to the owner's listeners. Its queue has room for them. */
  private static final int MAX_EVENTS_IN_FLIGHT = AnswerThread.MAX_EVENTS / 4;

  /** A write or message that has waited this long in the pipe is refused. */
  private static final long MAX_CALL_AGE_NANOS = 2000 * NodeClock.NANOS_PER_MILLI;

  private static final long RESPONSE_PERIOD_NANOS = 500 * NodeClock.NANOS_PER_MILLI;
  private static final int THREAD_STOP_MILLIS = 200;

  private final DataOutputStream out =
      new DataOutputStream(
          new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), Pipe.BUFFER_BYTES));
  private final Semaphore roomForEvents = new Semaphore(MAX_EVENTS_IN_FLIGHT);
  private final AtomicInteger missedHeartbeats = new AtomicInteger();
  private final AnswerThread answers = new AnswerThread("answers");
  private final NetworkSettings settings;
  private final LocalStation station;
  private final MemoryExport export;
  private final ChangeThread changes;
  private long sentVersion = -1;
  private long responseDueNanos = System.nanoTime();
  private boolean ownerHung;

  private RingProcess(Pipe.Setup setup) {
    settings = setup.settings();
    Path captures = setup.captures() == null ? null : Path.of(setup.captures());
    station = new LocalStation(settings, null, Platform.current(), null, captures, this);
    export = station.newExport();
    changes =
        new ChangeThread("changes", ChangeThread.REST_NANOS, station::version, this::sendChanges);
  }

  public static void main(String[] args) {
    // Standard output is the pipe, and a tool that is attached later may print.
    System.setOut(System.err);
    // Ctrl-C and a service manager signal this process along with its owner. The owner decides when
    // the node leaves the ring, so the JVM's own exit is held up until the halt below.
    Runtime.getRuntime().addShutdownHook(new Thread(RingProcess::waitForEver));
    DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new FileInputStream(FileDescriptor.in), Pipe.BUFFER_BYTES));
    int status = 1;
    try {
      new RingProcess(Records.read(in, Pipe.Setup.class)).serve(in);
    } catch (EOFException ownerHasEnded) {
      status = 0;
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      System.err.println("The ring process failed: " + e);
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }

  @Override
  public boolean offer(NetworkEvent event) {
    return answers.offer(event);
  }

  @Override
  public void wake() {
    answers.wake();
    changes.wake();
  }

  @Override
  public void warn(String text) {
    answers.add(() -> send(new Pipe.Warning(text)));
    answers.wake();
  }

  @Override
  public void refusedRealTime(String text) {
    answers.add(() -> send(new Pipe.RefusedRealTime(text)));
    answers.wake();
  }

  @Override
  public void died(Throwable cause) {
    answers.add(() -> send(Pipe.Died.of(cause)));
  }

  /** Ends only with an exception: an EOFException when the owner has closed the pipe or died. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task ends with the process.
  private void serve(DataInputStream in) throws IOException, InterruptedException {
    answers.listen(this::sendEvent);
    answers.start();
    changes.start();
    station.warmUp();
    // What the start has made would otherwise be copied in each of the first collections.
    System.gc();
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(this::checkOwner, 0, Pipe.HEARTBEAT_MILLIS, TimeUnit.MILLISECONDS);
    try {
      while (true) {
        obey(Records.read(in, Object.class));
      }
    } finally {
      station.close();
      roomForEvents.release(AnswerThread.MAX_EVENTS);
      answers.close(THREAD_STOP_MILLIS);
      changes.close(THREAD_STOP_MILLIS);
    }
  }

  private void obey(Object word) {
    missedHeartbeats.set(0);
    if (word instanceof Pipe.Call call) {
      carryOut(call);
    } else if (word == Pipe.Signal.EVENT_TAKEN) {
      roomForEvents.release();
    } else if (word == Pipe.Signal.START) {
      Pipe.Started started = start();
      answers.add(() -> send(started));
      answers.wake();
    }
  }

  private void carryOut(Pipe.Call call) {
    BiConsumer<@Nullable Message, @Nullable Throwable> done =
        (response, failure) -> {
          Pipe.Failure why = failure == null ? null : Pipe.Failure.of(failure);
          answers.add(() -> send(new Pipe.Outcome(call.id(), response, why)));
        };
    if (call.request().isCommand()
        && System.nanoTime() - call.madeAfterNanos() > MAX_CALL_AGE_NANOS) {
      done.accept(
          null,
          new FlnetException(Reason.EXPIRED, "The gateway was paused before it could send this"));
      answers.wake();
    } else {
      station.submit(call.request(), done);
    }
  }

  private Pipe.Started start() {
    try {
      if (settings.realTime()) {
        RealTime.raisePauses();
      }
      station.start();
      return new Pipe.Started(null);
    } catch (IOException e) {
      return new Pipe.Started(e.getMessage());
    }
  }

  /**
   * The PLCs must not go on trusting outputs that nobody can change any more. A monitor has none.
   */
  private void checkOwner() {
    boolean hung = missedHeartbeats.incrementAndGet() > MAX_MISSED_HEARTBEATS;
    if (hung != ownerHung && !settings.node().monitor()) {
      ownerHung = hung;
      station.setUpperLayerError(hung);
      warn(
          hung
              ? "The gateway's main process did not respond for 3 s, so the node told the ring that its data is not valid."
              : "The gateway's main process responds again, so the node's data is valid again.");
    }
  }

  /** Waiting here fills the queue of events, and then the node refuses messages with its ACK. */
  private void sendEvent(NetworkEvent event) {
    roomForEvents.acquireUninterruptibly();
    send(event);
  }

  private synchronized void sendChanges() {
    sentVersion = -1;
    long now = System.nanoTime();
    if (now - responseDueNanos >= 0) {
      responseDueNanos = now + RESPONSE_PERIOD_NANOS;
      send(station.tokenResponse());
    } else {
      send(null);
    }
  }

  /** An update goes first if one is due, so that a snapshot shows what a record tells of. */
  private synchronized void send(@Nullable Object record) {
    try {
      if (station.version() != sentVersion) {
        sentVersion = station.version();
        out.writeByte(Pipe.UPDATE);
        out.writeLong(System.nanoTime());
        export.write(out);
      }
      if (record != null) {
        out.writeByte(Pipe.RECORD);
        Records.write(out, record);
      }
      out.flush();
    } catch (IOException ownerHasEnded) {
      // The main thread meets the end of its input, and stops the node.
    }
  }

  private static void waitForEver() {
    while (true) {
      LockSupport.park();
    }
  }
}
