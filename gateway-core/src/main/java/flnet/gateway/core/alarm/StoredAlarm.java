package flnet.gateway.core.alarm;

import flnet.gateway.core.Internal;
import flnet.gateway.core.alarm.AlarmState.Cause;
import flnet.gateway.core.alarm.AlarmState.Comment;
import flnet.gateway.core.alarm.AlarmState.EventId;
import flnet.gateway.core.alarm.AlarmState.Kind;
import flnet.gateway.core.alarm.AlarmState.Subject;
import flnet.gateway.core.file.DamagedException;
import flnet.gateway.core.file.Fields;
import flnet.gateway.core.file.RecordFile;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.AlarmRule.Limit;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * An alarm's state as bytes, for the file of alarms and for the event history. In version 1 of
 * both, the components follow each other in the order in which {@link AlarmState} declares them, as
 * {@link DataOutput} and {@link Fields} write them. A constant is its name, and no limit is an
 * empty name.
 */
@Internal
public final class StoredAlarm {
  /** The file of one network's alarms has the signature "FLAL". */
  static final RecordFile.Kind<AlarmState> FILE =
      new RecordFile.Kind<>("alarms", 0x464C414C, 1, StoredAlarm::read, StoredAlarm::write);

  private StoredAlarm() {}

  public static void write(AlarmState state, DataOutput out) throws IOException {
    Subject subject = state.subject();
    Fields.write(out, subject.path());
    Fields.write(out, subject.kind().name());
    out.writeByte(subject.limits().size());
    for (Map.Entry<Limit, Double> limit : new TreeMap<>(subject.limits()).entrySet()) {
      Fields.write(out, limit.getKey().name());
      out.writeDouble(limit.getValue());
    }
    out.write(state.eventId().bytes());
    out.writeLong(state.millis());
    Cause cause = state.cause();
    Fields.write(out, cause.limit() == null ? "" : cause.limit().name());
    out.writeShort(cause.severity());
    Fields.write(out, cause.message());
    out.writeBoolean(cause.usersText());
    out.writeShort(state.lastSeverity());
    out.writeBoolean(state.enabled());
    out.writeBoolean(state.active());
    out.writeLong(state.activeMillis());
    out.writeBoolean(state.acknowledged());
    out.writeLong(state.acknowledgedMillis());
    Fields.write(out, state.quality().name());
    Fields.write(out, state.comment().text());
    Fields.write(out, state.comment().user());
    out.writeLong(state.comment().millis());
  }

  /** Reads a state, or throws {@link java.nio.BufferUnderflowException} if it is cut short. */
  public static AlarmState read(ByteBuffer in) throws DamagedException {
    return new AlarmState(
        subject(in),
        new EventId(in.getLong(), in.getLong()),
        in.getLong(),
        cause(in),
        in.getShort(),
        in.get() != 0,
        in.get() != 0,
        in.getLong(),
        in.get() != 0,
        in.getLong(),
        constant(Quality.class, Fields.text(in)),
        new Comment(Fields.text(in), Fields.text(in), in.getLong()));
  }

  private static Subject subject(ByteBuffer in) throws DamagedException {
    String path = Fields.text(in);
    Kind kind = constant(Kind.class, Fields.text(in));
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    for (int left = in.get(); left > 0; left--) {
      limits.put(constant(Limit.class, Fields.text(in)), in.getDouble());
    }
    return new Subject(path, kind, Map.copyOf(limits));
  }

  private static Cause cause(ByteBuffer in) throws DamagedException {
    String limit = Fields.text(in);
    return new Cause(
        limit.isEmpty() ? null : constant(Limit.class, limit),
        in.getShort(),
        Fields.text(in),
        in.get() != 0);
  }

  private static <T extends Enum<T>> T constant(Class<T> type, String name)
      throws DamagedException {
    try {
      return Enum.valueOf(type, name);
    } catch (IllegalArgumentException e) {
      throw new DamagedException("a record has an unknown state");
    }
  }
}
