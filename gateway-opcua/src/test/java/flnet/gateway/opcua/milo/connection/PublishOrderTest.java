package flnet.gateway.opcua.milo.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.junit.jupiter.api.Test;

class PublishOrderTest {
  private static final int ENDED = 9;

  private final List<String> sent = new ArrayList<>();
  private final List<Runnable> timers = new ArrayList<>();
  private final PublishOrder order = new PublishOrder(id -> id.intValue() != ENDED, timers::add);

  @Test
  void holdsAMessageForThoseBeforeItInItsOwnSubscriptionOnly() {
    data(1, 3);
    data(1, 2);
    data(2, 1);
    data(1, 1);

    assertThat(sent).containsExactly("2:1", "1:1", "1:2", "1:3");
  }

  @Test
  void aKeepAliveGoesBeforeTheMessageWhoseNumberItHas() {
    data(1, 2);
    order.submit(message(1, 2, 0), () -> sent.add("alive"));
    data(1, 1);

    assertThat(sent).containsExactly("1:1", "alive", "1:2");
  }

  @Test
  void anEmptyMessageThatIsNoKeepAliveHoldsUpNoOther() {
    order.submit(message(1, 1, 0, uint(1)), () -> sent.add("empty"));
    data(1, 2);

    assertThat(sent).containsExactly("empty", "1:2");
  }

  @Test
  void givesUpOnAMessageThatNeverComes() {
    data(1, 2);
    data(1, 3);
    timers.get(0).run();
    data(1, 4);

    assertThat(sent).containsExactly("1:2", "1:3", "1:4");
  }

  @Test
  void theLastWordOfAnEndedSubscriptionDoesNotWait() {
    data(ENDED, 7);

    assertThat(sent).containsExactly("9:7");
  }

  private void data(int subscription, int number) {
    order.submit(message(subscription, number, 1), () -> sent.add(subscription + ":" + number));
  }

  private static PublishResponse message(
      int subscription, int number, int parts, UInteger... available) {
    NotificationMessage message =
        new NotificationMessage(uint(number), DateTime.MIN_VALUE, new ExtensionObject[parts]);
    return new PublishResponse(null, uint(subscription), available, false, message, null, null);
  }
}
