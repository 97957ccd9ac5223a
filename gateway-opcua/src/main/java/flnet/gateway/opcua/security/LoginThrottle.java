package flnet.gateway.opcua.security;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Slows repeated login failures. Nobody is locked out, and failures from one address cost other
 * addresses nothing, so a guesser cannot shut the operators out of their own accounts.
 */
final class LoginThrottle {
  /** An attempt whose turn is further off than this is refused unchecked. */
  static final long MAX_WAIT_MILLIS = 10_000;

  private static final long FORGET_MILLIS = TimeUnit.MINUTES.toMillis(15);
  private static final int MAX_TRACKED = 10_000;
  private static final Rule ONE_NAME = new Rule(3, 8_000);
  private static final Rule ANY_NAME = new Rule(20, 1_000);

  private record Rule(int freeFailures, long maxGapMillis) {}

  private record Key(String address, Optional<String> user) {}

  private static final class Failures {
    final Rule rule;
    int count;
    long nextTurnMillis = Long.MIN_VALUE;

    Failures(Rule rule) {
      this.rule = rule;
    }

    void tookTurn(long millis) {
      int excess = count - rule.freeFailures();
      long gap = excess < 0 ? 0 : Math.min(rule.maxGapMillis(), 1_000L << Math.min(excess, 8));
      nextTurnMillis = Math.max(nextTurnMillis, millis + gap);
    }
  }

  private final Map<Key, Failures> tracked = new LinkedHashMap<>(16, 0.75f, true);

  /** Books a turn for an attempt: how long it must wait, or empty if it is refused. */
  synchronized Optional<Duration> book(String address, String user, long nowMillis) {
    List<Failures> earlier = new ArrayList<>();
    for (Key key : keys(address, user)) {
      Failures failures = tracked.get(key);
      if (failures != null && nowMillis - failures.nextTurnMillis > FORGET_MILLIS) {
        tracked.remove(key);
      } else if (failures != null) {
        earlier.add(failures);
      }
    }
    long turn =
        earlier.stream()
            .mapToLong(failures -> failures.nextTurnMillis)
            .reduce(nowMillis, Math::max);
    if (turn - nowMillis > MAX_WAIT_MILLIS) {
      return Optional.empty();
    }
    // The address and the name each book from their own next turn, so that one name's long wait
    // does not hold up the address's other names.
    earlier.forEach(failures -> failures.tookTurn(Math.max(nowMillis, failures.nextTurnMillis)));
    return Optional.of(Duration.ofMillis(turn - nowMillis));
  }

  synchronized void failed(String address, String user, long nowMillis) {
    for (Key key : keys(address, user)) {
      Failures failures =
          tracked.computeIfAbsent(
              key, k -> new Failures(k.user().isPresent() ? ONE_NAME : ANY_NAME));
      failures.count++;
      failures.tookTurn(nowMillis);
    }
    while (tracked.size() > MAX_TRACKED) {
      tracked.remove(tracked.keySet().iterator().next());
    }
  }

  synchronized void succeeded(String address, String user) {
    tracked.remove(keys(address, user).get(0));
  }

  private static List<Key> keys(String address, String user) {
    return List.of(
        new Key(address, Optional.of(LogText.quote(user))), new Key(address, Optional.empty()));
  }
}
