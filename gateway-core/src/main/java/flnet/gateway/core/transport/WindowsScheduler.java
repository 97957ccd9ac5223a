package flnet.gateway.core.transport;

import com.sun.jna.Native;
import com.sun.jna.Pointer;

/**
 * Makes a thread time-critical on Windows, which is the highest priority that one thread can have
 * alone, and needs no privilege. The real-time class would raise the clients' threads as well.
 */
final class WindowsScheduler implements Scheduler {
  /** Whether JNA's native library could be loaded. No instance may be used unless it was. */
  static final boolean LOADED = Jna.bind(() -> Native.register(WindowsScheduler.class, "kernel32"));

  private static final int THREAD_PRIORITY_NORMAL = 0;
  private static final int THREAD_PRIORITY_TIME_CRITICAL = 15;

  @Override
  public boolean raise() {
    return SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL);
  }

  @Override
  public void lower() {
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_NORMAL);
  }

  @Override
  public String advice() {
    return "To permit it, run the gateway as a Windows service, outside any job that limits priorities.";
  }

  @SuppressWarnings("checkstyle:MethodName") // JNA binds it by this name.
  private static native Pointer GetCurrentThread();

  @SuppressWarnings("checkstyle:MethodName") // JNA binds it by this name.
  private static native boolean SetThreadPriority(Pointer thread, int priority);
}
