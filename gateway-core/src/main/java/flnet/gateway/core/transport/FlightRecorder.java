package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.NodeClock;
import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.wire.Port;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Keeps the latest frames in memory, and saves them when the ring has a fault. The ring thread only
 * copies frames and flips a state. It hands the buffer to the disk's thread whole, and records
 * nothing until it has it back, so it never waits and no frame is copied twice.
 */
final class FlightRecorder implements FrameTap {
  /** Recording goes on for this long after a fault, to show how the ring took it. */
  static final long AFTERMATH_NANOS = 1000 * NodeClock.NANOS_PER_MILLI;

  /**
   * Faults come in groups, so one within this time of a captured fault gets no capture of its own.
   */
  static final long REST_NANOS = 10_000 * NodeClock.NANOS_PER_MILLI;

  /**
   * If no cyclic frame has come for this long, the process may have been paused. A frame's time is
   * then taken from the kernel and not from the clock.
   */
  private static final long GAP_NANOS = 10 * NodeClock.NANOS_PER_MILLI;

  /**
   * The most segments that the frames after a fault may fill, so that a flood cannot overwrite the
   * fault itself.
   */
  private static final int AFTERMATH_SEGMENTS = FrameBuffer.SEGMENTS / 4;

  /** Runs a task on the ring thread after a delay. */
  interface Timer {
    void schedule(Runnable task, long delayNanos);
  }

  private final FrameBuffer frames = new FrameBuffer();
  private final CaptureFiles files;
  private final Inet4Address address;
  private final NodeClock clock;
  private final Timer timer;
  private final Executor disk;
  private final Consumer<String> log;

  /** When the last token or cyclic frame arrived. */
  private long cyclicAtNanos;

  private long faultAtNanos = -REST_NANOS;
  private long lastSegment = Long.MAX_VALUE;

  /** Whether the disk's thread has the buffer. */
  private volatile boolean saving;

  private volatile boolean closing;

  FlightRecorder(
      CaptureFiles files,
      Inet4Address address,
      NodeClock clock,
      Timer timer,
      Executor disk,
      Consumer<String> log) {
    this.files = files;
    this.address = address;
    this.clock = clock;
    this.timer = timer;
    this.disk = disk;
    this.log = log;
  }

  @Override
  public void frame(Port port, ByteBuffer bytes, boolean sent, ReceiveTime received) {
    if (!saving && frames.segmentsFilled() < lastSegment) {
      long now = clock.nanos();
      long ageNanos = now - cyclicAtNanos > GAP_NANOS ? Math.max(0, received.ageNanos()) : 0;
      cyclicAtNanos = port == Port.CYCLIC && !sent ? now - ageNanos : cyclicAtNanos;
      frames.add(now - ageNanos, port, sent, bytes);
    }
  }

  /** Takes each of the node's events, on the ring thread. */
  void event(NetworkEvent event) {
    long now = clock.nanos();
    if (isRingFault(event) && !closing && !saving && now - faultAtNanos >= REST_NANOS) {
      faultAtNanos = now;
      lastSegment = frames.segmentsFilled() + AFTERMATH_SEGMENTS;
      timer.schedule(() -> handOver(event, now), AFTERMATH_NANOS);
    }
  }

  /** Says that the node is about to leave the ring because it was asked to, which is no fault. */
  void closing() {
    closing = true;
  }

  static boolean isRingFault(NetworkEvent event) {
    return event instanceof NetworkEvent.Fault
        || event instanceof NetworkEvent.NodeLeft
        || event instanceof NetworkEvent.Left;
  }

  private void handOver(NetworkEvent fault, long atNanos) {
    lastSegment = Long.MAX_VALUE;
    saving = true;
    disk.execute(() -> save(fault.text(), atNanos));
  }

  private void save(String why, long atNanos) {
    long originMicros = clock.epochMillis() * 1000 - clock.nanos() / 1000;
    try {
      Instant time = Instant.ofEpochMilli((originMicros + atNanos / 1000) / 1000);
      Path file =
          files.add(
              time,
              out ->
                  write(
                      out,
                      "Saved by the gateway at "
                          + time
                          + ". A gap may be its own, if it was paused or cut off. "
                          + why,
                      originMicros));
      log.accept("Saved the frames around this fault in " + file);
    } catch (IOException e) {
      log.accept(
          "Cannot save the frames around this fault in "
              + files.folder()
              + " ("
              + e
              + "). Check that folder, and the disk's free space.");
    } finally {
      saving = false;
    }
  }

  private void write(OutputStream out, String comment, long originMicros) throws IOException {
    PcapngWriter file = new PcapngWriter(out, address, comment);
    frames.visit(
        (nanos, port, sent, bytes) -> file.packet(originMicros + nanos / 1000, port, sent, bytes));
  }
}
