package flnet.gateway.mqtt.command;

import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Result;
import flnet.gateway.core.tag.timeline.Timeline;
import flnet.gateway.mqtt.link.Message;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Refuses a command that is retained, old or repeated. */
final class Freshness {
  /**
   * The most commands that are remembered, and so the most that can act within {@code
   * write-max-age}.
   */
  static final int MAX_REMEMBERED = 20_000;

  /** What is remembered in place of its time for a command that was refused. */
  private static final long REFUSED = 0;

  private final Timeline time;
  private final long maxAgeMillis;

  /** The time of each command that was seen, by its digest, the oldest first. */
  private final Map<ByteBuffer, Long> seen = new LinkedHashMap<>();

  private long connectedAtMillis;

  Freshness(Timeline time, Duration maxAge) {
    this.time = time;
    maxAgeMillis = maxAge.toMillis();
  }

  void connected() {
    connectedAtMillis = time.nowMillis();
  }

  /**
   * Throws an {@link AccessException} unless a command may act. It is remembered in either case.
   *
   * @param stamps every time that the command has, in milliseconds since the epoch
   */
  void admit(Message command, List<Long> stamps) {
    ByteBuffer digest = digest(command);
    boolean repeated = seen.containsKey(digest);
    if (!repeated) {
      makeRoom();
      seen.put(digest, REFUSED);
    }
    if (command.retained()) {
      throw new AccessException(
          Result.REQUEST_NOT_ALLOWED,
          "The command is retained; clear it on the broker, and publish with retain off");
    }
    if (repeated) {
      throw new AccessException(
          Result.REQUEST_NOT_ALLOWED,
          "The command repeats an earlier one; give each a new timestamp");
    }
    if (stamps.isEmpty()) {
      throw new AccessException(
          Result.INVALID_TIMESTAMP,
          "The command has no timestamp that is a number; give the present time in milliseconds since 1970");
    }
    stamps.forEach(this::checkTime);
    seen.put(digest, Collections.min(stamps));
  }

  private void checkTime(long stamp) {
    long now = time.epochMillis();
    if (stamp < now / 100 || stamp / 100 > now) {
      throw new AccessException(
          Result.INVALID_TIMESTAMP,
          "The timestamp "
              + stamp
              + " is not in milliseconds since 1970, in which the gateway's clock reads "
              + now);
    }
    if (stamp < now - maxAgeMillis || stamp > now + maxAgeMillis) {
      throw new AccessException(
          Result.INVALID_TIMESTAMP,
          "The timestamp "
              + stamp
              + " is more than write-max-age from the gateway's clock, which reads "
              + now
              + "; set both clocks");
    }
    // Counting back by the steady clock keeps this right after the time of day has been set.
    if (stamp < now - (time.nowMillis() - connectedAtMillis)) {
      throw new AccessException(
          Result.INVALID_TIMESTAMP,
          "The command is stamped before the gateway's connection began; send it again");
    }
  }

  private void makeRoom() {
    if (seen.size() >= MAX_REMEMBERED) {
      Iterator<Long> oldest = seen.values().iterator();
      if (oldest.next() >= time.epochMillis() - maxAgeMillis) {
        throw new AccessException(
            Result.RESOURCE_UNAVAILABLE,
            "More than " + MAX_REMEMBERED + " commands came within write-max-age; send fewer");
      }
      oldest.remove();
    }
  }

  private static ByteBuffer digest(Message command) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      // No topic has a NUL, so one keeps the topic apart from the payload.
      digest.update((command.topic() + '\0').getBytes(StandardCharsets.UTF_8));
      return ByteBuffer.wrap(digest.digest(command.payload()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
