package flnet.gateway.core.transport;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;

/** The Linux system calls that neither Java nor Netty offers. Each returns -1 if it fails. */
final class Libc {
  /** Whether JNA's native library could be loaded. No other member may be used unless it was. */
  static final boolean LOADED =
      Jna.bind(() -> Native.register(Libc.class, NativeLibrary.getProcess()));

  private Libc() {}

  /**
   * Calls ioctl(2), on 64-bit systems only. The {@code argument} is the address of memory that the
   * caller keeps alive.
   */
  static native int ioctl(int descriptor, long request, long argument);

  @SuppressWarnings("checkstyle:MethodName") // JNA binds it by this name.
  static native int clock_gettime(int clock, long timespec);

  /**
   * Sets a thread's scheduling policy. Thread 0 is the calling one, and the array of one priority
   * stands for a struct sched_param.
   */
  @SuppressWarnings("checkstyle:MethodName") // JNA binds it by this name.
  static native int sched_setscheduler(int thread, int policy, int[] priority);
}
