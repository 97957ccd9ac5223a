package flnet.gateway.core.transport;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;

/** The Linux system calls that neither Java nor Netty offers. Each gives -1 if it fails. */
final class Libc {
  /** Whether JNA's native library could be loaded. No other member may be used unless it was. */
  static final boolean LOADED =
      Jna.bind(() -> Native.register(Libc.class, NativeLibrary.getProcess()));

  private Libc() {}

  /** The argument is the address of memory that the caller keeps alive. For 64-bit systems only. */
  static native int ioctl(int descriptor, long request, long argument);

  @SuppressWarnings("checkstyle:MethodName") // JNA binds it by this name.
  static native int clock_gettime(int clock, long timespec);

  /** Thread 0 is the calling one. The array holds the priority. */
  @SuppressWarnings("checkstyle:MethodName") // JNA binds it by this name.
  static native int sched_setscheduler(int thread, int policy, int[] priority);
}
