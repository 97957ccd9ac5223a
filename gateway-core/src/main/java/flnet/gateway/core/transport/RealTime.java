package flnet.gateway.core.transport;

import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.ring.RingNode;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Asks this operating system for a ring thread's real-time priority, and explains a refusal. */
final class RealTime {
  private static final String REFUSED =
      "The ring thread was refused a real-time priority, so a busy machine can delay the token. ";

  private RealTime() {}

  /**
   * Waits until the ring thread has its answer, so it is for any other thread.
   *
   * @return after a refusal, a warning that says how to grant the priority
   */
  static Optional<String> ask(RingLoop ring, RingNode node, Consumer<NetworkEvent.Fault> faults) {
    Scheduler scheduler = scheduler();
    if (scheduler == null) {
      return refusal(
          "It needs Linux or Windows, and a temporary folder from which Java may load a library;"
              + " name one with JAVA_OPTS=-Djava.io.tmpdir=FOLDER.");
    }
    RingPriority priority =
        new RingPriority(
            scheduler,
            ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime,
            node::setRealTime,
            faults);
    return ring.prioritize(priority) ? Optional.empty() : refusal(scheduler.advice());
  }

  /**
   * Raises the JVM's own thread that does the work of its pauses, for which the ring thread has to
   * wait. It is for a JVM whose pauses are all short. On Windows the JVM raises that thread itself.
   */
  static void raisePauses() {
    if (scheduler() instanceof LinuxScheduler linux) {
      linux.raiseThreadNamed("VM Thread");
    }
  }

  private static @Nullable Scheduler scheduler() {
    if (Platform.LINUX && Libc.LOADED) {
      return new LinuxScheduler();
    }
    return Platform.WINDOWS && WindowsScheduler.LOADED ? new WindowsScheduler() : null;
  }

  private static Optional<String> refusal(String advice) {
    return Optional.of(REFUSED + advice + " To do without it, set realtime = false.");
  }
}
