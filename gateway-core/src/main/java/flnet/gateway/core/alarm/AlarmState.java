package flnet.gateway.core.alarm;

import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.tag.AlarmRule.Limit;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One alarm at one moment. Each state that is announced is an event.
 *
 * @param millis since the epoch, when this state began; for a change of a cyclic tag, the time of
 *     its frame
 * @param cause why the alarm was last raised. It stays after the alarm has cleared, so that an
 *     operator sees what happened.
 * @param lastSeverity the severity before the present one, or 0
 * @param activeMillis when {@code active} last changed, or 0
 * @param acknowledgedMillis when {@code acknowledged} last changed, or 0
 * @param quality the quality of the value that the alarm is judged by
 */
@Internal
public record AlarmState(
    Subject subject,
    EventId eventId,
    long millis,
    Cause cause,
    int lastSeverity,
    boolean enabled,
    boolean active,
    long activeMillis,
    boolean acknowledged,
    long acknowledgedMillis,
    Quality quality,
    Comment comment) {

  /** What an alarm watches. */
  public enum Kind {
    BOOL,
    LIMIT,
    BUILT_IN
  }

  /**
   * Which alarm it is.
   *
   * @param path its source's path and its own name, such as {@code line1/Tags/Press/Jam/Alarm}
   * @param limits the limits of a number's alarm
   */
  public record Subject(String path, Kind kind, Map<Limit, Double> limits) {
    public String network() {
      return path.substring(0, path.indexOf('/'));
    }

    /** Returns the path of the tag, the ring or the node that the alarm is about. */
    public String source() {
      return path.substring(0, path.lastIndexOf('/'));
    }

    public String name() {
      return path.substring(path.lastIndexOf('/') + 1);
    }
  }

  /**
   * Tells one event from every other.
   *
   * @param occurrence is the same for all events from one raising of the alarm until the next
   */
  public record EventId(long occurrence, long event) {
    private static final int BYTES = 2 * Long.BYTES;

    /** Reads an id, or returns null if the bytes cannot be one. */
    public static @Nullable EventId of(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      return bytes.length == BYTES ? new EventId(in.getLong(), in.getLong()) : null;
    }

    public byte[] bytes() {
      return ByteBuffer.allocate(BYTES).putLong(occurrence).putLong(event).array();
    }
  }

  /**
   * Why an alarm is raised.
   *
   * @param limit the limit that a number has passed; null for every other alarm
   * @param severity 1 to 1000
   * @param usersText whether the message is a user's, and so must not be translated
   */
  public record Cause(@Nullable Limit limit, int severity, String message, boolean usersText) {}

  /**
   * The last comment on an alarm.
   *
   * @param user who last acknowledged the alarm or commented on it; empty if nobody has
   * @param millis when the text was given, or 0
   */
  public record Comment(String text, String user, long millis) {
    static final Comment NONE = new Comment("", "", 0);
  }

  /** Returns whether an operator should see the alarm, which is Part 9's Retain. */
  public boolean needsAttention() {
    return enabled && (active || !acknowledged);
  }
}
