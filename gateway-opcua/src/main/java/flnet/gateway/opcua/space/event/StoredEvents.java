package flnet.gateway.opcua.space.event;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.alarm.AlarmState;
import flnet.gateway.core.alarm.StoredAlarm;
import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.history.Archive;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.space.condition.ConditionFields;
import flnet.gateway.opcua.space.model.Values;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * An event as bytes, for the event history. This is a part of the history's format, version 1. The
 * first byte is 1 for an alarm's event, which follows as {@link StoredAlarm} writes it. It is 2 for
 * any other, which follows in OPC UA's binary encoding: the array of its types, the number of its
 * fields as an Int32, and each field's QualifiedName and Variant.
 */
@Internal
public final class StoredEvents {
  private static final byte ALARM = 1;
  private static final byte OTHER = 2;
  private static final List<QualifiedName> TIME = List.of(new QualifiedName(0, "Time"));

  private StoredEvents() {}

  static byte[] encode(AlarmState state) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    bytes.write(ALARM);
    try {
      StoredAlarm.write(state, new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static byte[] encode(
      EncodingContext context, List<NodeId> types, Map<QualifiedName, Variant> fields) {
    ByteBuf bytes = Unpooled.buffer().writeByte(OTHER);
    OpcUaBinaryEncoder out = new OpcUaBinaryEncoder(context).setBuffer(bytes);
    out.encodeNodeIdArray(null, types.toArray(NodeId[]::new));
    out.encodeInt32(fields.size());
    fields.forEach(
        (name, value) -> {
          out.encodeQualifiedName(name);
          out.encodeVariant(value);
        });
    return ByteBufUtil.getBytes(bytes);
  }

  /**
   * Returns a stored event, with the time that it has in the history. Bytes that are damaged give a
   * fault event in its place.
   */
  public static Event decode(EncodingContext context, Archive.Event stored) {
    Event event;
    try {
      event = decode(context, ByteBuffer.wrap(stored.data()));
    } catch (DamagedException | RuntimeException e) {
      String text = "An event in the history is damaged";
      event =
          Notice.of(
                  stored.network(),
                  new NetworkEvent.Fault(NetworkEvent.Fault.Kind.HISTORY, text),
                  text)
              .happen();
    }
    Variant time = new Variant(Values.timeOfMicros(stored.micros()));
    Function<List<QualifiedName>, @Nullable Variant> fields = event.fields();
    return new Event(event.types(), path -> path.equals(TIME) ? time : fields.apply(path));
  }

  private static Event decode(EncodingContext context, ByteBuffer bytes) throws DamagedException {
    if (bytes.get() == ALARM) {
      return ConditionFields.event(StoredAlarm.read(bytes));
    }
    OpcUaBinaryDecoder in =
        new OpcUaBinaryDecoder(context).setBuffer(Unpooled.wrappedBuffer(bytes));
    List<NodeId> types = List.of(in.decodeNodeIdArray(null));
    Map<QualifiedName, Variant> fields = new HashMap<>();
    for (int left = in.decodeInt32(); left > 0; left--) {
      fields.put(in.decodeQualifiedName(), in.decodeVariant());
    }
    return Event.of(types, fields);
  }
}
