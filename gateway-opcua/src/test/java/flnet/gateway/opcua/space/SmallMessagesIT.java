package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static flnet.gateway.opcua.space.Client.reading;
import static flnet.gateway.opcua.space.Client.writing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A client that takes messages of 64 KiB at most loses nothing. */
class SmallMessagesIT extends Line {
  private Client small;

  @Override
  List<Tag> tags() {
    return List.of();
  }

  @BeforeEach
  void connectSmall() throws UaException {
    small = connectSmall(64 << 10);
  }

  @Test
  void aLargeFolderComesInPages() throws UaException {
    assertThat(small.milo.browse(children("Memory/Area2")).getContinuationPoint().isNotNull())
        .isTrue();
    assertThat(small.children(nodeId("Memory/Area2")))
        .containsExactlyElementsOf(IntStream.range(0, 8192).mapToObj(Integer::toString).toList());
  }

  @Test
  void manyNodesInOneBrowseAreEachAnsweredOrLeftToAskAgain() throws UaException {
    List<BrowseResult> results =
        small.milo.browse(
            IntStream.range(0, 200).mapToObj(word -> children("Memory/Area2/" + word)).toList());

    assertThat(results.stream().filter(result -> result.getContinuationPoint().isNotNull()))
        .hasSize(32)
        .allSatisfy(
            result ->
                assertThat(result.getReferences().length + next(result).getReferences().length)
                    .isEqualTo(16));
    assertThat(results.get(0).getReferences()).hasSize(16);
    assertThat(results.get(199).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_NoContinuationPoints);
  }

  @Test
  void theOldestUnfinishedBrowsesAreFreed() throws UaException {
    List<BrowseResult> unfinished = new ArrayList<>();
    for (int i = 0; i < 35; i++) {
      unfinished.add(small.milo.browse(children("Memory/Area2")));
    }

    assertThat(unfinished).allMatch(result -> result.getStatusCode().isGood());
    assertThat(next(unfinished.get(2)).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    assertThat(next(unfinished.get(3)).getReferences()).isNotEmpty();
    assertThat(next(unfinished.get(34)).getReferences()).isNotEmpty();
  }

  @Test
  void fourThousandWordsAndTenWholeAreasAllGetTheirFirstValue() throws UaException {
    Polled polled = new Polled(small);
    for (int first = 0; first < 4000; first += 1000) {
      polled.monitor(
          IntStream.range(first, first + 1000)
              .mapToObj(word -> reading("Memory/Area2/" + word, null))
              .toList(),
          null,
          1,
          true);
    }
    polled.monitor(Collections.nCopies(10, reading("Memory/Area2", null)), null, 1, true);

    List<MonitoredItemNotification> first = polled.notifications();

    assertThat(first.stream().map(MonitoredItemNotification::getClientHandle).distinct())
        .hasSize(4010);
    assertThat(first.stream().filter(each -> each.getValue().value().value() instanceof UShort[]))
        .hasSizeGreaterThanOrEqualTo(10);
  }

  @Test
  void aValueThatNoMessageCanHoldComesAsAStatus() throws UaException {
    Polled polled = new Polled(connectSmall(12 << 10));
    polled.monitor(
        List.of(reading("Memory/Area2", null), reading("Memory/Area1", null)), null, 1, true);

    assertThat(polled.values())
        .map(value -> value.statusCode().value())
        .containsExactlyInAnyOrder(0L, StatusCodes.Bad_EncodingLimitsExceeded);
  }

  @Test
  void anAnswerThatCannotFitSaysSoAndLeavesNoItemBehind() throws UaException {
    Polled polled = new Polled(connectSmall(12 << 10));

    assertTooLarge(
        () ->
            small.milo.read(
                0, TimestampsToReturn.Both, Collections.nCopies(5, reading("Memory/Area2", null))));
    assertTooLarge(
        () ->
            polled.monitor(
                Collections.nCopies(1000, reading("Memory/Area2/0", null)), null, 1, true));
    assertThat(polled.values()).isEmpty();
  }

  @Test
  void aWriteGetsItsResultsEvenIfTheReasonsDoNotFit() throws UaException {
    List<WriteValue> writes =
        new ArrayList<>(List.of(writing("Memory/Area2/1050", null, ushort(3))));
    IntStream.range(0, 1000)
        .forEach(word -> writes.add(writing("Memory/Area2/" + word, null, ushort(1))));

    StatusCode[] results = connectSmall(12 << 10).milo.write(writes).getResults();

    assertThat(results)
        .hasSize(1001)
        .startsWith(StatusCode.GOOD, new StatusCode(StatusCodes.Bad_NotWritable));
  }

  @Test
  void aCallKeepsItsStatusBesideOneWhoseOutputsDoNotFit() throws UaException {
    PATIENTLY.until(() -> client.callStatus("Nodes/1/Echo", ByteString.of(new byte[1])) == 0);
    CallMethodRequest echo =
        new CallMethodRequest(
            nodeId("Nodes/1"),
            nodeId("Nodes/1/Echo"),
            new Variant[] {new Variant(ByteString.of(new byte[1024]))});
    List<CallMethodRequest> calls = new ArrayList<>(Collections.nCopies(14, echo));
    calls.add(new CallMethodRequest(nodeId("Nodes/1"), nodeId("Nodes/1/ClearLog"), null));

    assertThat(connectSmall(12 << 10).milo.call(calls).getResults())
        .extracting(result -> result.getStatusCode().value())
        .startsWith(0L)
        .endsWith(StatusCodes.Bad_ResponseTooLarge, 0L);
  }

  private BrowseResult next(BrowseResult page) {
    return small
        .milo
        .browseNextAsync(false, List.of(page.getContinuationPoint()))
        .join()
        .getResults()[0];
  }

  private static BrowseDescription children(String path) {
    return new BrowseDescription(
        nodeId(path),
        BrowseDirection.Forward,
        NodeIds.HierarchicalReferences,
        true,
        uint(0),
        uint(63));
  }

  private static void assertTooLarge(ThrowingCallable request) {
    assertThat(UaException.extractStatusCode(catchThrowable(request)))
        .contains(new StatusCode(StatusCodes.Bad_ResponseTooLarge));
  }
}
