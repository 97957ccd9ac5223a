package flnet.gateway.core.feed;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.ring.VirtualRing;
import flnet.gateway.core.wire.Area;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class InterestIndexTest {
  private record Words(Span span) implements Interest {}

  @Test
  void namesExactlyTheInterestsWhoseWordsChangedOnceEach() {
    VirtualRing ring = new VirtualRing();
    VirtualNode plc = ring.add(NodeSettings.builder(1).area1(0, 100).area2(0, 100).build());
    VirtualNode gateway = ring.add(NodeSettings.builder(10).build());
    ring.form();
    ring.run(100);
    Random random = new Random(1);
    InterestIndex<Words> index = new InterestIndex<>();
    List<Words> present = new ArrayList<>();

    for (int step = 1; step <= 300; step++) {
      // Some spans are equal, which must not confuse their interests.
      Words added =
          new Words(new Span(area(random), 4 * random.nextInt(15), 1 + 5 * random.nextInt(5)));
      present.add(added);
      index.add(added);
      if (step % 3 == 0) {
        index.remove(List.of(present.remove(random.nextInt(present.size()))));
      }
      Snapshot earlier = gateway.snapshot();
      Area area = area(random);
      int first = random.nextInt(90);
      plc.node()
          .preset(
              List.of(CyclicWrite.words(area, first, (short) step, (short) step, (short) step)));
      ring.run(20);

      List<Words> named = new ArrayList<>();
      index.forEachConcerned(new Delta(earlier, gateway.snapshot()), named::add);

      assertThat(named)
          .containsExactlyInAnyOrderElementsOf(
              present.stream()
                  .filter(each -> each.span().area() == area)
                  .filter(each -> each.span().word() < first + 3)
                  .filter(each -> first < each.span().word() + each.span().sizeWords())
                  .toList());
    }
  }

  private static Area area(Random random) {
    return random.nextBoolean() ? Area.ONE : Area.TWO;
  }
}
