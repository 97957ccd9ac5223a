package flnet.gateway.core.transport;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import flnet.gateway.core.Internal;
import flnet.gateway.core.ring.LinkTiming;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds out how long frames take to leave this machine. */
@Internal
public final class LinkSpeed {
  /**
   * The speed assumed when the system gives none, as is common with virtual adapters. Most FL-net
   * modules made today run at this speed.
   */
  private static final int USUAL_MEGABITS = 100;

  /**
   * How late a timer may wake the ring thread with epoll. NIO's timers count whole milliseconds, so
   * their slack is larger.
   */
  private static final int EPOLL_SLACK_MICROS = 150;

  private static final int NIO_SLACK_MICROS = 1000;

  /**
   * The size of Windows' MIB_IFROW structure. The next two constants are the offsets in it of the
   * adapter's index and of its speed in bit/s.
   */
  private static final int ROW_BYTES = 860;

  private static final int INDEX_AT = 512;
  private static final int SPEED_AT = 524;

  private LinkSpeed() {}

  /**
   * Returns the timing of the interface that has this address, at the speed that the system gives
   * for it.
   */
  public static LinkTiming of(Inet4Address address) {
    return of(address, 0, Platform.current());
  }

  /** Returns the timing of a link of this speed on this system, without loading native code. */
  public static LinkTiming at(int megabitsPerSecond) {
    return timing(megabitsPerSecond, Platform.LINUX);
  }

  /**
   * Returns an interface's timing. Unless {@code configuredMegabits} is 0, it overrides the
   * system's speed.
   */
  static LinkTiming of(Inet4Address address, int configuredMegabits, Platform platform) {
    boolean known = configuredMegabits > 0 || address.isLoopbackAddress();
    return timing(known ? configuredMegabits : megabits(address), platform.epoll());
  }

  private static LinkTiming timing(int megabits, boolean epoll) {
    return new LinkTiming(megabits, epoll ? EPOLL_SLACK_MICROS : NIO_SLACK_MICROS);
  }

  private static int megabits(Inet4Address address) {
    try {
      NetworkInterface adapter = NetworkInterface.getByInetAddress(address);
      long megabits = 0;
      if (adapter != null && Platform.WINDOWS) {
        megabits = askWindows(adapter.getIndex());
      } else if (adapter != null) {
        // An alias such as eth0:1 has the speed of eth0.
        String name = adapter.getName().split(":", 2)[0];
        megabits =
            Long.parseLong(Files.readString(Path.of("/sys/class/net", name, "speed")).strip());
      }
      return megabits > 0 && megabits <= 1_000_000 ? (int) megabits : USUAL_MEGABITS;
    } catch (IOException | NumberFormatException noSpeed) {
      return USUAL_MEGABITS;
    }
  }

  private static long askWindows(int index) {
    long[] bitsPerSecond = {0};
    Jna.bind(
        () -> {
          try (Memory row = new Memory(ROW_BYTES)) {
            row.clear();
            row.setInt(INDEX_AT, index);
            if (NativeLibrary.getInstance("iphlpapi")
                    .getFunction("GetIfEntry")
                    .invokeInt(new Object[] {row})
                == 0) {
              bitsPerSecond[0] = Integer.toUnsignedLong(row.getInt(SPEED_AT));
            }
          }
        });
    return bitsPerSecond[0] / 1_000_000;
  }
}
