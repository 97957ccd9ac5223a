package flnet.gateway.enip.object;

import flnet.gateway.core.Internal;
import flnet.gateway.core.transport.Subnet;
import flnet.gateway.enip.connection.MulticastGroups;
import flnet.gateway.enip.connection.Port;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.window.AuditTrail;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.Cursor;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Status;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The TCP/IP Interface object, class 0xF5. Only its inactivity time can be set, so no scanner can
 * change this machine's address.
 */
@Internal
public final class TcpIpObject implements CipObject {
  private static final int INACTIVITY = 13;
  private static final int DEFAULT_INACTIVITY_SECONDS = 120;
  private static final int MAX_INACTIVITY_SECONDS = 3600;
  private static final int CONFIGURED = 1;
  private static final String TARGET = "ethernet-ip.inactivity";

  private final AdapterSettings settings;
  private final Port port;
  private final AuditTrail audit;
  private int inactivitySeconds = DEFAULT_INACTIVITY_SECONDS;

  public TcpIpObject(AdapterSettings settings, Port port, AuditTrail audit) {
    this.settings = settings;
    this.port = port;
    this.audit = audit;
  }

  /** Returns how long a socket may be silent, or 0 for no limit. */
  public int inactivitySeconds() {
    return inactivitySeconds;
  }

  @Override
  public int classCode() {
    return 0xF5;
  }

  @Override
  public int revision() {
    return 4;
  }

  /** The router, the name servers, the domain and the host name are left empty. */
  @Override
  public @Nullable Bytes get(int instance, int attribute) {
    Subnet subnet = port.subnet();
    Bytes value = new Bytes();
    return switch (attribute) {
      case 1 -> value.u32(CONFIGURED);
      case 2, 3 -> value.u32(0); // The address is static, and cannot be set.
      case 4 -> value.u16(2).u8(0x20).u8(LinkObject.CLASS_CODE).u8(0x24).u8(1);
      case 5 -> value.u32(subnet.ownBits()).u32(subnet.mask()).u32(0).u32(0).u32(0).u16(0);
      case 6 -> value.u16(0);
      case 8 -> value.u8(MulticastGroups.TIME_TO_LIVE);
      case 9 -> value.u16(0).u16(MulticastGroups.COUNT).u32(MulticastGroups.first(subnet));
      case INACTIVITY -> value.u16(inactivitySeconds);
      default -> null;
    };
  }

  @Override
  public CompletableFuture<Status> set(Call call) {
    if (call.request().attribute() != INACTIVITY) {
      return CipObject.super.set(call);
    }
    try {
      if (!settings.lists(call.scanner())) {
        throw new RefusalException(
            Status.NOT_PERMITTED, "The scanner is not in ethernet-ip.scanners");
      }
      Cursor in = call.request().cursor();
      int seconds = in.u16();
      in.end();
      if (seconds > MAX_INACTIVITY_SECONDS) {
        throw new RefusalException(
            Status.BAD_VALUE, "The time is at most " + MAX_INACTIVITY_SECONDS + " s");
      }
      audit.requireRoom();
      inactivitySeconds = seconds;
    } catch (RefusalException e) {
      audit.refused(call.scanner(), "write", TARGET, null, e);
      throw e;
    }
    audit.done(call.scanner(), "write", TARGET, inactivitySeconds, null);
    return CompletableFuture.completedFuture(Status.SUCCESS);
  }
}
