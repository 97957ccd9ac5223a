package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static flnet.gateway.opcua.space.Client.reading;
import static flnet.gateway.opcua.space.Client.words;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.space.Client.Watched;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubscriptionIT extends Line {
  @Override
  List<Tag> tags() {
    return List.of(
        tag("Absolute", 0, TagType.INT16).build(),
        tag("Percent", 1, TagType.INT16).range(0, 200).build(),
        tag("Kept", 2, TagType.INT16).build(),
        tag("Moved", 3, TagType.INT16).description("Before").build(),
        tag("Removed", 5, TagType.INT16).build(),
        tag("Float", 60, TagType.FLOAT32).build(),
        Tag.builder("Floats", cyclic(60), Format.of(TagType.FLOAT32).withCount(2)).build());
  }

  @Test
  void givesTheFirstValueAndThenOnlyChanges() throws Exception {
    Watched bit = client.watch("Memory/Area2/10/1");
    Watched word = client.watch("Memory/Area2/10");

    for (int value : new int[] {0, 1, 3, 2, 4}) {
      plcSends(10, value);
      word.awaitValue(ushort(value));
    }

    assertThat(word.values()).containsExactly((Object[]) words(0, 1, 3, 2, 4));
    PATIENTLY.untilAsserted(() -> assertThat(bit.values()).containsExactly(false, true, false));
  }

  @ParameterizedTest
  @CsvSource({"Absolute, 0, 10", "Percent, 1, 5"})
  void keepsADeadband(DeadbandType type, int word, double deadband) throws Exception {
    DataChangeFilter filter =
        new DataChangeFilter(DataChangeTrigger.StatusValue, uint(type.getValue()), deadband);
    Watched filtered = client.watch(reading("Tags/" + type, null), item -> item.setFilter(filter));
    Watched plain = client.watch("Tags/" + type);

    for (int value : new int[] {4, 10, 11, 20, 22}) {
      plcSends(word, value);
      plain.awaitValue((short) value);
    }

    filtered.awaitValue((short) 22);
    assertThat(filtered.values()).containsExactly((short) 0, (short) 11, (short) 22);
  }

  @Test
  void aDeadbandDoesNotHideNaNAndHoldsAfterIt() throws Exception {
    DataChangeFilter filter =
        new DataChangeFilter(
            DataChangeTrigger.StatusValue, uint(DeadbandType.Absolute.getValue()), 10.0);
    Watched single = client.watch(reading("Tags/Float", null), item -> item.setFilter(filter));
    Watched array = client.watch(reading("Tags/Floats", null), item -> item.setFilter(filter));
    Watched plain = client.watch("Tags/Float");

    for (float value : new float[] {Float.NaN, 1, 2, 20}) {
      plcSends(60, Float.floatToIntBits(value), Float.floatToIntBits(value) >> 16);
      plain.awaitValue(value);
    }

    single.awaitValue(20f);
    array.awaitValue(new Float[] {20f, 0f});
    assertThat(single.values()).containsExactly(0f, Float.NaN, 1f, 20f);
    assertThat(array.values())
        .map(value -> ((Float[]) value)[0])
        .containsExactly(0f, Float.NaN, 1f, 20f);
  }

  @Test
  void notifiesOnlyChangesInsideAnIndexRange() throws Exception {
    Watched area = client.watch(reading("Memory/Area2", "20:21"), item -> {});
    Watched node = client.watch(reading("Nodes/1/Area2", "20:21"), item -> {});
    Watched outside = client.watch("Memory/Area2/22");

    plcSends(22, 9);
    outside.awaitValue(ushort(9));
    plcSends(21, 8);

    for (Watched part : List.of(area, node)) {
      part.awaitValue(words(0, 8));
      assertThat(part.values()).containsExactly(words(0, 0), words(0, 8));
    }
  }

  @Test
  void holdsChangesBackUntilTheIntervalEndsOrIsShortened() throws Exception {
    Watched slow =
        client.watch(reading("Memory/Area2/30", null), item -> item.setSamplingInterval(3_600_000));
    Watched brief =
        client.watch(reading("Memory/Area2/30", null), item -> item.setSamplingInterval(300));
    Watched fast = client.watch("Memory/Area2/30");
    for (int value = 1; value <= 5; value++) {
      plcSends(30, value);
      fast.awaitValue(ushort(value));
    }

    brief.awaitValue(ushort(5));
    assertThat(slow.values()).containsExactly(ushort(0));
    slow.item().setSamplingInterval(0);
    slow.subscription().modifyMonitoredItems();
    slow.awaitValue(ushort(5));
    assertThat(slow.values()).hasSize(2);
  }

  @Test
  void isSilentWhileDisabledAndGivesTheValueWhenEnabled() throws Exception {
    Watched switched = client.watch("Memory/Area2/40");
    Watched witness = client.watch("Memory/Area2/40");
    switched.awaitValue(ushort(0));

    switched.subscription().setMonitoringMode(MonitoringMode.Disabled, List.of(switched.item()));
    switched.seen().clear();
    for (int value : new int[] {1, 0}) {
      plcSends(40, value);
      witness.awaitValue(ushort(value));
    }
    switched.subscription().setMonitoringMode(MonitoringMode.Reporting, List.of(switched.item()));

    PATIENTLY.until(() -> switched.seen().stream().anyMatch(value -> value.statusCode().isGood()));
    plcSends(40, 2);
    switched.awaitValue(ushort(2));
    assertThat(switched.values()).containsExactly((Object[]) words(0, 2));
  }

  @Test
  void deletingOneItemLeavesTheOthersOnItsWord() throws Exception {
    Watched deleted = client.watch("Memory/Area2/50");
    Watched kept = client.watch("Memory/Area2/50");

    deleted.subscription().delete();
    plcSends(50, 6);

    kept.awaitValue(ushort(6));
  }

  @Test
  void pushesCounters() throws Exception {
    Watched tokens = client.watch("Self/Log/TokensSent");

    PATIENTLY.until(() -> tokens.seen().size() >= 3);
    assertThat(tokens.item().getRevisedSamplingInterval()).contains(100.0);
  }

  @Test
  void aFloodEndsWithTheLastValueOfEveryItem() throws Exception {
    Client greedy = connect(Role.VIEWER);
    Map<Integer, Object> last = new ConcurrentHashMap<>();
    List<OpcUaMonitoredItem> items = new ArrayList<>();
    for (int i = 0; i < 16 * 500; i++) {
      int number = i;
      OpcUaMonitoredItem item =
          OpcUaMonitoredItem.newDataItem(nodeId("Memory/Area2/" + (500 + i / 16) + "/" + i % 16));
      item.setSamplingInterval(i % 3 * 25);
      item.setDataValueListener((same, value) -> last.put(number, value.value().value()));
      items.add(item);
    }
    OpcUaSubscription subscription = greedy.subscribe(items);
    Watched other = client.watch("Memory/Area2/500");

    Random random = new Random(1);
    for (int round = 0; round < 10; round++) {
      int[] noise = random.ints(500, 0, 0x10000).toArray();
      plcSends(500, noise);
      other.awaitValue(ushort(noise[0]));
    }
    plcSends(500, IntStream.generate(() -> 0xFFFF).limit(500).toArray());

    PATIENTLY.until(() -> last.size() == items.size() && !last.containsValue(false));
    subscription.delete();
  }

  @Test
  void aReloadTouchesOnlyTheTagsThatChanged() throws Exception {
    Watched kept = client.watch("Tags/Kept");
    Watched moved = client.watch("Tags/Moved");
    Watched removed = client.watch("Tags/Removed");
    Watched description =
        client.watch(
            new ReadValueId(
                nodeId("Tags/Moved"),
                AttributeId.Description.uid(),
                null,
                QualifiedName.NULL_VALUE),
            item -> {});
    List<List<Object>> events =
        client.events(nodeId(""), "TagsReloadedEventType", new QualifiedName(0, "Message"));
    plcSends(4, 44);
    List<Tag> next = new ArrayList<>(tags());
    next.removeIf(tag -> tag.name().equals("Moved") || tag.name().equals("Removed"));
    next.add(tag("Moved", 4, TagType.UINT16).description("After").build());

    reload = () -> List.of("gateway.conf:3: no such key");
    assertThat(client.callStatus("ReloadTags")).isEqualTo(StatusCodes.Bad_ConfigurationError);
    assertThat(client.value("LastError")).isEqualTo("gateway.conf:3: no such key");
    assertThat(connect(Role.OPERATOR).callStatus("ReloadTags"))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    reloadWith(next);

    moved.awaitValue(ushort(44));
    removed.awaitStatus(StatusCodes.Bad_NodeIdUnknown);
    description.awaitValue(new LocalizedText(null, "After"));
    PATIENTLY.untilAsserted(
        () ->
            assertThat(events)
                .containsExactly(
                    List.of(LocalizedText.english("Tags: 0 added, 1 changed, 1 removed"))));
    reloadWith(tags());
    plcSends(2, 22, 33, 44, 55);
    removed.awaitValue((short) 55);
    kept.awaitValue((short) 22);
    assertThat(kept.values()).containsExactly((short) 0, (short) 22);
  }

  private void reloadWith(List<Tag> tags) throws UaException {
    reload =
        () -> {
          service.replace(new TagMap(tags));
          return List.of();
        };
    assertThat(client.outputs("ReloadTags")).isEmpty();
  }
}
