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
  /** Most FL-net modules made today run at this speed. Virtual adapters often tell none. */
  private static final int USUAL_MEGABITS = 100;

  /** Netty's native timers wake a thread this much too late, and NIO's count milliseconds. */
  private static final int EPOLL_SLACK_MICROS = 150;

  private static final int NIO_SLACK_MICROS = 1000;

  /** The size of Windows' MIB_IFROW, and where it has the adapter's index and its bits a second. */
  private static final int ROW_BYTES = 860;

  private static final int INDEX_AT = 512;
  private static final int SPEED_AT = 524;

  private LinkSpeed() {}

  /**
   * The timing of the interface that has this address, by the speed that the system gives for it.
   */
  public static LinkTiming of(Inet4Address address) {
    return of(address, 0, Platform.current());
  }

  /** The timing of a link of this speed on this system. It loads no native code. */
  public static LinkTiming at(int megabitsPerSecond) {
    return timing(megabitsPerSecond, Platform.LINUX);
  }

  /** {@code configuredMegabits} overrides the system's figure, unless it is 0. */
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
