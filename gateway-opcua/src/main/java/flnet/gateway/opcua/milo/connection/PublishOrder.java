package flnet.gateway.opcua.milo.connection;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * Sends each subscription's messages in the order of their numbers. Milo numbers them in order, but
 * one that is ready before its request's thread has returned can be overtaken by the next, and a
 * client would then be left with the older value.
 */
final class PublishOrder {
  /**
   * A message that waits for its turn. A keep-alive carries the number of the next message without
   * using it up, so its {@code usesNumber} is false.
   */
  private record Held(long number, boolean usesNumber, Runnable send) {}

  private static final class Sequence {
    final Queue<Held> held =
        new PriorityQueue<>(Comparator.comparingLong(Held::number).thenComparing(Held::usesNumber));
    long next = 1;
  }

  private final Predicate<UInteger> subscriptionExists;
  private final Executor later;
  private final Map<UInteger, Sequence> sequences = new HashMap<>();

  /** {@code later} runs a task when a message has waited long enough for those before it. */
  PublishOrder(Predicate<UInteger> subscriptionExists, Executor later) {
    this.subscriptionExists = subscriptionExists;
    this.later = later;
  }

  /** Runs {@code send}, which must not block, once the messages before this one have been sent. */
  synchronized void submit(PublishResponse response, Runnable send) {
    UInteger subscription = response.getSubscriptionId();
    NotificationMessage message = response.getNotificationMessage();
    if (!sequences.containsKey(subscription)) {
      sequences.keySet().removeIf(subscriptionExists.negate());
    }
    Sequence sequence = sequences.computeIfAbsent(subscription, id -> new Sequence());
    long number = message.getSequenceNumber().longValue();
    ExtensionObject[] data = message.getNotificationData();
    // A trigger can make a message with no data, which unlike a keep-alive is kept for Republish.
    boolean usesNumber =
        (data != null && data.length > 0)
            || Lists.ofNullable(response.getAvailableSequenceNumbers())
                .contains(message.getSequenceNumber());
    sequence.held.add(new Held(number, usesNumber, send));
    // An ended subscription's sequence may have been forgotten, so its messages do not wait.
    release(sequence, subscriptionExists.test(subscription) ? 0 : number);
    if (number > sequence.next) {
      later.execute(() -> release(sequence, number));
    }
  }

  /** Sends the held messages that are next in order, giving up on numbers below {@code from}. */
  private synchronized void release(Sequence sequence, long from) {
    sequence.next = Math.max(sequence.next, from);
    while (!sequence.held.isEmpty() && sequence.held.element().number() <= sequence.next) {
      Held first = sequence.held.remove();
      if (first.usesNumber() && first.number() == sequence.next) {
        sequence.next++;
      }
      first.send().run();
    }
  }
}
