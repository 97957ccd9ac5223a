package flnet.gateway.opcua.space.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.opcua.space.model.Names;
import flnet.gateway.opcua.space.tree.LastError;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.Test;

class SamplerTest {
  private static final long MILLIS = 1_000_000;

  private final List<Object> pushed = new ArrayList<>();
  private final LastError variable = new LastError();

  private boolean enabled = true;

  @Test
  void pushesAChangeAfterAQuietSpellAtOnce() {
    Sampler sampler = sampler(100, null);
    change(sampler, "a", 0);

    assertThat(change(sampler, "b", 100)).isFalse();
    assertThat(pushed).containsExactly("a", "b");
  }

  @Test
  void holdsChangesWithinTheIntervalAndGivesTheLast() {
    Sampler sampler = sampler(100, null);
    change(sampler, "a", 0);

    assertThat(change(sampler, "b", 10)).as("deferred").isTrue();
    assertThat(change(sampler, "c", 20)).as("deferred a second time").isFalse();
    assertThat(sampler.dueNanos()).isEqualTo(100 * MILLIS);
    sampler.sampleDeferred(this::read, 100 * MILLIS);

    assertThat(pushed).containsExactly("a", "c");
  }

  @Test
  void aLateTimerDoesNotStretchTheNextInterval() {
    Sampler sampler = sampler(100, null);
    change(sampler, "a", 0);
    change(sampler, "b", 10);

    sampler.sampleDeferred(this::read, 107 * MILLIS);

    assertThat(sampler.dueNanos()).isEqualTo(200 * MILLIS);
  }

  @Test
  void anUnchangedValueDoesNotUseUpTheInterval() {
    Sampler sampler = sampler(100, null);
    change(sampler, "a", 0);
    change(sampler, "a", 150);
    change(sampler, "b", 160);

    assertThat(pushed).containsExactly("a", "b");
  }

  @Test
  void ignoresChangesOutsideItsIndexRange() {
    Sampler sampler = sampler(0, "0:1");
    change(sampler, "abc", 0);
    change(sampler, "abx", 1);
    change(sampler, "ayx", 2);

    assertThat(pushed).containsExactly("ab", "ay");
  }

  @Test
  void isSilentOnceClosed() {
    Sampler sampler = sampler(0, null);
    change(sampler, "a", 0);
    sampler.close();
    change(sampler, "b", 1);

    assertThat(pushed).containsExactly("a");
  }

  @Test
  void givesNothingToAnItemThatWasJustDisabled() {
    Sampler sampler = sampler(0, null);
    change(sampler, "a", 0);

    enabled = false;
    change(sampler, "b", 1);

    assertThat(pushed).containsExactly("a");
  }

  private boolean change(Sampler sampler, String value, long atMillis) {
    variable.set(value);
    return sampler.offer(this::read, atMillis * MILLIS);
  }

  private DataValue read(Sampler sampler) {
    return variable.read(null, sampler.range());
  }

  private Sampler sampler(double intervalMillis, String range) {
    ReadValueId what =
        new ReadValueId(Names.id("x"), AttributeId.Value.uid(), range, QualifiedName.NULL_VALUE);
    Object item =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {DataItem.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "getReadValueId" -> what;
                  case "getSamplingInterval" -> intervalMillis;
                  case "isSamplingEnabled" -> enabled;
                  case "setValue" -> pushed.add(((DataValue) arguments[0]).value().value());
                  default -> throw new UnsupportedOperationException(method.getName());
                });
    return new Sampler((DataItem) item, variable, 0);
  }
}
