package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The path of a connection: perhaps a key, a class, its instances or connection points, and perhaps
 * configuration data.
 *
 * @param points the numbers of the instances and connection points, in their order
 */
@Internal
public record ConnectionPath(
    @Nullable Key key, int classCode, List<Integer> points, int configurationBytes) {
  private static final int KEY = 0x34;
  private static final int KEY_FORMAT = 4;
  private static final int INHIBIT_TIME = 0x43;
  private static final int DATA = 0x80;

  /**
   * An electronic key, with which a scanner says what device it expects. A vendor, type or product
   * of 0 matches any.
   *
   * @param compatible whether a later minor revision will do
   */
  public record Key(
      int vendorId, int deviceType, int productCode, boolean compatible, int major, int minor) {
    private static Key read(Cursor in) {
      in.skip(1);
      if (in.u8() != KEY_FORMAT) {
        throw unknown();
      }
      int vendorId = in.u16();
      int deviceType = in.u16();
      int productCode = in.u16();
      int major = in.u8();
      return new Key(vendorId, deviceType, productCode, major > 0x7F, major & 0x7F, in.u8());
    }
  }

  static ConnectionPath read(byte[] bytes) {
    Cursor in = new Cursor(bytes, Status.BAD_CONNECTION_PATH);
    skipInhibitTime(in);
    Key key = in.peek() == KEY ? Key.read(in) : null;
    skipInhibitTime(in);
    int classCode = Segment.CLASS.read(in);
    List<Integer> points = new ArrayList<>();
    for (int point = point(in); point != Segment.ABSENT; point = point(in)) {
      points.add(point);
    }
    int configurationBytes = 0;
    if (in.peek() == DATA) {
      in.skip(1);
      configurationBytes = 2 * in.u8();
      in.skip(configurationBytes);
    }
    if (classCode == Segment.ABSENT || in.remaining() > 0) {
      throw unknown();
    }
    return new ConnectionPath(key, classCode, points, configurationBytes);
  }

  /** Returns the refusal of a path that leads nowhere. */
  public static RefusalException unknown() {
    return new RefusalException(
        Status.BAD_CONNECTION_PATH,
        "The connection's path is not one that the adapter has. Give no slot or route, and use assembly numbers and not tag names.");
  }

  /** The time only limits a change of state, and the adapter produces cyclically. */
  private static void skipInhibitTime(Cursor in) {
    if (in.peek() == INHIBIT_TIME) {
      in.skip(2);
    }
  }

  private static int point(Cursor in) {
    int instance = Segment.INSTANCE.read(in);
    return instance != Segment.ABSENT ? instance : Segment.POINT.read(in);
  }
}
