package flnet.gateway.opcua.space;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.DeviceMemory;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;

/** Viewers' reads of a slow message tag must not take the places that writes need. */
class RoomForWritesIT extends Line {
  @Override
  List<Tag> tags() {
    Address.Block registers =
        new Address.Block(1, Address.Space.WORD_BLOCK, DeviceMemory.DATA_REGISTERS);
    return List.of(
        Tag.builder("Recipe", registers, Format.of(TagType.UINT16).withCount(8192)).build(),
        tag("Jog", 1024, TagType.INT16).writable().build());
  }

  @Override
  NodeSettings.Builder gateway() {
    return super.gateway().minFrameIntervalMicros(5000);
  }

  @Test
  void aWriteIsGoodWhileReadsAreRefused() throws Exception {
    client.awaitValue("Self/MessagingState", "On");
    List<Client> viewers = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      viewers.add(connectSmall(1 << 20));
    }
    Set<Long> statuses = ConcurrentHashMap.newKeySet();
    AtomicBoolean reading = new AtomicBoolean(true);
    viewers.forEach(
        viewer -> IntStream.range(0, 32).forEach(i -> keepReading(viewer, statuses, reading)));
    try {
      PATIENTLY.until(() -> statuses.containsAll(List.of(0L, StatusCodes.Bad_ResourceUnavailable)));

      for (short value = 0; value < 10; value++) {
        assertThat(client.write("Tags/Jog", value)).isZero();
      }
    } finally {
      reading.set(false);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a failure ends this one chain of reads
  private static void keepReading(Client viewer, Set<Long> statuses, AtomicBoolean reading) {
    viewer
        .milo
        .readAsync(0, TimestampsToReturn.Neither, List.of(Client.reading("Tags/Recipe", "0")))
        .thenAcceptAsync(
            answer -> {
              statuses.add(answer.getResults()[0].statusCode().value());
              if (reading.get()) {
                keepReading(viewer, statuses, reading);
              }
            },
            CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS));
  }
}
