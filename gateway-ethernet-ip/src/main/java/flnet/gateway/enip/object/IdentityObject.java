package flnet.gateway.enip.object;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.ConnectionStatus;
import flnet.gateway.enip.connection.Connections;
import flnet.gateway.enip.connection.Kind;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Identity;
import flnet.gateway.enip.window.AuditTrail;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.Cursor;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Request;
import flnet.gateway.enip.wire.Status;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The Identity object, class 0x01. Its Reset ends the adapter's sessions and connections, and never
 * touches the FL-net node.
 */
@Internal
public final class IdentityObject implements CipObject {
  private static final int OWNED = 1;
  private static final int NO_IO = 0x30;
  private static final int RUNNING = 0x60;
  private static final int ALL_IDLE = 0x70;
  private static final int OPERATIONAL = 3;
  private static final int NAME = 7;
  private static final int STATE = 8;
  private static final String TARGET = "ethernet-ip";

  private final AdapterSettings settings;
  private final Connections connections;
  private final AuditTrail audit;
  private final Runnable reset;

  /** Makes the object. {@code reset} must put off its work until the reply has been sent. */
  public IdentityObject(
      AdapterSettings settings, Connections connections, AuditTrail audit, Runnable reset) {
    this.settings = settings;
    this.connections = connections;
    this.audit = audit;
    this.reset = reset;
  }

  /** Returns the attributes 1 to 8 in a row, as ListIdentity gives them. */
  public byte[] listed() {
    return upTo(STATE).toArray();
  }

  @Override
  public int classCode() {
    return 0x01;
  }

  @Override
  public int revision() {
    return 1;
  }

  @Override
  public @Nullable Bytes get(int instance, int attribute) {
    Identity identity = settings.identity();
    Bytes value = new Bytes();
    return switch (attribute) {
      case 1 -> value.u16(identity.vendorId());
      case 2 -> value.u16(Identity.DEVICE_TYPE);
      case 3 -> value.u16(identity.productCode());
      case 4 -> value.u8(Identity.MAJOR_REVISION).u8(Identity.MINOR_REVISION);
      case 5 -> value.u16(status());
      case 6 -> value.u32(identity.serialNumber());
      case NAME ->
          value
              .u8(identity.productName().length())
              .add(identity.productName().getBytes(StandardCharsets.US_ASCII));
      case STATE -> value.u8(OPERATIONAL);
      default -> null;
    };
  }

  @Override
  public Reply serve(Call call) {
    return switch (call.request().service()) {
      case Request.GET_ATTRIBUTES_ALL -> Reply.of(upTo(NAME));
      case Request.RESET -> reset(call);
      default -> CipObject.super.serve(call);
    };
  }

  private Reply reset(Call call) {
    try {
      Cursor data = call.request().cursor();
      if (data.remaining() > 0 && data.u8() != 0) {
        throw new RefusalException(
            Status.BAD_PARAMETER, "The adapter has only the reset of type 0");
      }
      data.end();
      if (!settings.lists(call.scanner())) {
        throw new RefusalException(
            Status.NOT_PERMITTED, "The scanner is not in ethernet-ip.scanners");
      }
      if ((status() & OWNED) != 0) {
        throw new RefusalException(Status.DEVICE_STATE, "A connection owns an output");
      }
      audit.requireRoom();
    } catch (RefusalException e) {
      audit.refused(call.scanner(), "reset", TARGET, null, e);
      throw e;
    }
    audit.done(call.scanner(), "reset", TARGET, null, null);
    reset.run();
    return Reply.of(Status.SUCCESS);
  }

  /**
   * The owners decide between running and idle. Connections that only read count as running if
   * there is no owner.
   */
  private int status() {
    List<ConnectionStatus> all = connections.ioStatus();
    List<ConnectionStatus> owners =
        all.stream().filter(each -> each.kind() == Kind.EXCLUSIVE_OWNER).toList();
    if (owners.isEmpty()) {
      return all.isEmpty() ? NO_IO : RUNNING;
    }
    return OWNED
        | (owners.stream().anyMatch(each -> each.state() == ConnectionStatus.State.RUN)
            ? RUNNING
            : ALL_IDLE);
  }

  private Bytes upTo(int lastAttribute) {
    Bytes all = new Bytes();
    for (int attribute = 1; attribute <= lastAttribute; attribute++) {
      all.add(Objects.requireNonNull(get(1, attribute)).toArray());
    }
    return all;
  }
}
