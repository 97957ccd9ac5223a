package flnet.gateway.core.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Puts a thread in Linux's SCHED_FIFO class. */
final class LinuxScheduler implements Scheduler {
  /**
   * The ring thread's priority, on Linux's scale of 1 to 99. It is below the 50 of the kernel's
   * interrupt threads, which bring the frames.
   */
  static final int PRIORITY = 20;

  private static final int CALLING_THREAD = 0;
  private static final int SCHED_OTHER = 0;
  private static final int SCHED_FIFO = 1;

  /** With this flag, a thread that the ring thread starts does not inherit its priority. */
  private static final int SCHED_RESET_ON_FORK = 0x4000_0000;

  @Override
  public boolean raise() {
    return raise(CALLING_THREAD);
  }

  /**
   * Raises another thread of this process, if there is one of this name and the system allows it.
   */
  void raiseThreadNamed(String name) {
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/self/task"))) {
      for (Path thread : threads) {
        if (new String(Files.readAllBytes(thread.resolve("comm")), ISO_8859_1)
            .strip()
            .equals(name)) {
          raise(Integer.parseInt(thread.getFileName().toString()));
          return;
        }
      }
    } catch (IOException noProcFileSystem) {
      // The thread keeps its ordinary priority, which costs only on a very busy machine.
    }
  }

  private static boolean raise(int thread) {
    // The user's limit (RLIMIT_RTPRIO) may be below PRIORITY. Any real-time priority still puts the
    // thread ahead of every ordinary one.
    for (int priority = PRIORITY; priority > 0; priority--) {
      if (set(thread, SCHED_FIFO, priority)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void lower() {
    set(CALLING_THREAD, SCHED_OTHER, 0);
  }

  @Override
  public String advice() {
    return ("To permit it, run the packaged service, set LimitRTPRIO=%1$d and RestrictRealtime=no in"
            + " a systemd unit of your own, or give this user an rtprio of %1$d in"
            + " /etc/security/limits.conf.")
        .formatted(PRIORITY);
  }

  private static boolean set(int thread, int policy, int priority) {
    return Libc.sched_setscheduler(thread, policy | SCHED_RESET_ON_FORK, new int[] {priority}) == 0;
  }
}
