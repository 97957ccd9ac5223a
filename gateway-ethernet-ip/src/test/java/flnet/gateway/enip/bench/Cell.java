package flnet.gateway.enip.bench;

import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.OpenRequest;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Set;

/** The addresses and the configuration that most tests use. */
public final class Cell {
  public static final Inet4Address ADAPTER = address("192.168.1.10");

  /** The first two scanners are writers, and the third is not. */
  public static final Inet4Address FIRST = address("192.168.1.20");

  public static final Inet4Address SECOND = address("192.168.1.21");
  public static final Inet4Address THIRD = address("192.168.1.22");
  public static final List<Inet4Address> SCANNERS = List.of(FIRST, SECOND, THIRD);

  /** An address of the same subnet that is not among the scanners. */
  public static final Inet4Address STRANGER = address("192.168.1.99");

  public static final Inet4Address OTHER_SUBNET = address("192.168.2.20");
  public static final Identity IDENTITY = new Identity(0x1234, 0x0207, "Gateway", 0xA1B2C3D4);

  /** The input of window 0 after its two status words, as the PLCs send it at first. */
  public static final String PRESS_WORDS = "01 02 02 02 01 03 02 03";

  public static final String ZEROS = "00 00 00 00";

  private Cell() {}

  /** Returns the windows 0 and 31, with all three scanners listed. */
  public static AdapterSettings settings() {
    return settings(Set.copyOf(SCANNERS), press(Fallback.ZERO, Fallback.ZERO), oven());
  }

  public static AdapterSettings settings(Set<Inet4Address> scanners, Window... windows) {
    return new AdapterSettings(ADAPTER, IDENTITY, scanners, List.of(windows));
  }

  /** Returns window 0. It reads two words of each PLC, and writes this node's first two words. */
  public static Window press(Fallback onIdle, Fallback onTimeout) {
    return new Window(
        "press",
        0,
        "line1",
        new Region(Area.TWO, 0, 4),
        new Window.Output(
            new Region(Area.TWO, SteppedRing.OWN_START, 2),
            Set.of(FIRST, SECOND),
            onIdle,
            onTimeout));
  }

  /**
   * Returns window 31, which has no output. Its input has the largest size, and no node owns it.
   */
  public static Window oven() {
    return new Window("oven", 31, "line1", new Region(Area.ONE, 0, 246), null);
  }

  /** These three requests are for window 0. */
  public static OpenRequest owner() {
    return OpenRequest.owner(0, 4, 12);
  }

  public static OpenRequest inputOnly() {
    return OpenRequest.inputOnly(0, 12);
  }

  public static OpenRequest listenOnly() {
    return OpenRequest.listenOnly(0, 12);
  }

  /** Returns one of the three by ODVA's abbreviation: EO, IO or LO. */
  public static OpenRequest ofKind(String kind) {
    return switch (kind) {
      case "EO" -> owner();
      case "IO" -> inputOnly();
      case "LO" -> listenOnly();
      default -> throw new IllegalArgumentException(kind);
    };
  }

  /** Returns the Set of window 0's output. */
  public static String setOutput(String data) {
    return Cip.set(0x04, 150, 3, data);
  }

  /** Reads four decimal numbers with dots between them. */
  public static Inet4Address address(String literal) {
    try {
      return (Inet4Address) InetAddress.getByName(literal);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(literal, e);
    }
  }
}
