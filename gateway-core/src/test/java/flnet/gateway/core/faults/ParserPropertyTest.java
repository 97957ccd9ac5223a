package flnet.gateway.core.faults;

import static flnet.gateway.core.faults.Mutator.bytesOf;
import static flnet.gateway.core.faults.Mutator.forSeeds;
import static flnet.gateway.core.faults.Mutator.mutate;
import static flnet.gateway.core.faults.Mutator.noise;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.wire.Ack;
import flnet.gateway.core.wire.AckBlock;
import flnet.gateway.core.wire.AckLayout;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.CyclicSet;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.FrameWriter;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.LogCounter;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NetworkParameters;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.NodeLog;
import flnet.gateway.core.wire.ParameterChange;
import flnet.gateway.core.wire.Profile;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import flnet.gateway.core.wire.VendorKey;
import flnet.gateway.core.wire.WordRange;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Each parser reads back what was written, and takes any damage without throwing or stalling. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ParserPropertyTest {
  private static final int SEEDS = 5000;
  private static final String PRINTABLE = "[ -~]*";
  private static final NodeIdentity IDENTITY = new NodeIdentity("PRESS", "VENDOR", "MODEL-1");

  @Test
  void aFrameReadsOnlyItsOwnBytes() {
    FrameWriter writer = new FrameWriter(3, 50, 0);
    forSeeds(
        SEEDS,
        random -> {
          Message echo = Message.request(TransactionCode.ECHO, noise(random.nextInt(1025), random));
          ByteBuffer whole =
              random.nextBoolean()
                  ? writer.message(4, 1, echo)
                  : writer.announcement(TransactionCode.TRIGGER, IDENTITY);
          byte[] bytes = mutate(bytesOf(whole), random);
          ByteBuffer amidNoise = ByteBuffer.wrap(noise(bytes.length + 200, random)).put(9, bytes);

          assertThat(describe(new Frame().wrap(amidNoise.position(9).limit(9 + bytes.length))))
              .isEqualTo(describe(new Frame().wrap(ByteBuffer.wrap(bytes))));
        });
  }

  @Test
  void aCyclicSetGivesBackItsDataAndAcksInEveryLayout() {
    CyclicSet set = new CyclicSet();
    forSeeds(
        SEEDS / 5,
        random -> {
          Turn turn = Turn.draw(random);
          fill(set, turn.fragments());

          assertThat(set.fault()).isNull();
          assertThat(set.acks(turn.layout())).isEqualTo(turn.acks());
          assertThat(set.fittingLayouts()).contains(turn.layout());
          set.removeAcks(turn.layout());
          assertThat(Arrays.mismatch(Arrays.copyOf(set.data(), set.dataBytes()), turn.data()))
              .isEqualTo(-1);
        });
  }

  @Test
  void aCyclicSetWithAFragmentMissingRepeatedOrOutOfPlaceIsVoid() {
    CyclicSet set = new CyclicSet();
    forSeeds(
        SEEDS / 5,
        random -> {
          List<byte[]> fragments = Turn.draw(random).fragments();
          int at = random.nextInt(fragments.size());
          switch (fragments.size() == 1 ? 0 : random.nextInt(3)) {
            case 0 -> fragments.add(random.nextInt(fragments.size() + 1), fragments.get(at));
            case 1 -> fragments.remove(at);
            default -> Collections.swap(fragments, at, (at + 1) % fragments.size());
          }
          fill(set, fragments);

          assertThat(set.fault()).isNotNull();
        });
  }

  @Test
  void aDamagedCyclicSetIsVoidOrHoldsAllTheDataThatItClaims() {
    CyclicSet set = new CyclicSet();
    forSeeds(
        SEEDS,
        random -> {
          List<byte[]> fragments = Turn.draw(random).fragments();
          int at = random.nextInt(fragments.size());
          fragments.set(at, mutate(fragments.get(at), random));
          int payloadBytes = fill(set, fragments);

          if (set.sender() != 0 && set.fault() == null) {
            assertThat(set.dataBytes()).isLessThanOrEqualTo(payloadBytes);
            assertThat(set.lastFragmentText()).isNotEmpty();
            set.fittingLayouts().stream().findFirst().ifPresent(set::removeAcks);
            assertThat(set.extraBytes()).isNotNegative();
          }
        });
  }

  @Test
  void aDamagedAckBlockGivesAllItsEntriesOrNone() {
    forSeeds(
        SEEDS,
        random -> {
          AckLayout.Order order = AckLayout.Order.values()[random.nextInt(3)];
          byte[] bytes = mutate(AckBlock.encode(acks(random), order), random);

          List<Ack> read = AckBlock.decode(bytes, 0, bytes.length, order);

          assertThat(read.isEmpty() || bytes.length == 4 + 16 * read.size()).isTrue();
          assertThat(read).allMatch(ack -> ack.node() > 0 && !ack.statusText().isEmpty());
        });
  }

  @Test
  void aDamagedProfileGivesPrintableText() {
    byte[] whole = Profile.of("PC", "VENDOR", "MODEL", LocalDate.of(2020, 1, 2)).encoded();
    forSeeds(
        SEEDS,
        random -> {
          byte[] bytes = random.nextInt(9) == 0 ? noise(1024, random) : mutate(whole, random);

          assertThat(Profile.decode(bytes).entries())
              .allMatch(entry -> (entry.name() + entry.value()).matches(PRINTABLE));
        });
  }

  @Test
  void aProfileOfNothingButNestingIsEmpty() {
    byte[] nested = new byte[1 << 20];
    Arrays.fill(nested, (byte) 0x30);

    assertThat(Profile.decode(nested).entries()).isEmpty();
  }

  @Test
  void damagedParametersAreRefusedOrSurviveARoundTrip() {
    byte[] whole =
        Arrays.copyOf("PRESS     VENDOR    MODEL-1   ".getBytes(StandardCharsets.US_ASCII), 56);
    forSeeds(
        SEEDS,
        random -> {
          byte[] bytes = mutate(whole, random);

          Optional<NetworkParameters> read = NetworkParameters.decode(bytes);

          assertThat(read.isPresent()).isEqualTo(bytes.length >= 56);
          assertThat(read.flatMap(it -> NetworkParameters.decode(it.encode()))).isEqualTo(read);
        });
  }

  @Test
  void aDamagedParameterWriteNeverSetsAreasThatDoNotFit() {
    byte[] whole =
        new ParameterChange(true, new WordRange(500, 12), new WordRange(8000, 192), true, "NEW")
            .encode();
    forSeeds(
        SEEDS,
        random ->
            ParameterChange.decode(mutate(whole, random))
                .filter(ParameterChange::setsAreas)
                .ifPresent(
                    change -> {
                      assertThat(change.area1().size() == 0 || change.area1().end() <= 512)
                          .isTrue();
                      assertThat(change.area2().size() == 0 || change.area2().end() <= 8192)
                          .isTrue();
                    }));
  }

  @Test
  void anyLogOfFullLengthHasUnsignedCountsAndNodeNumbersThatFitAByte() {
    forSeeds(
        SEEDS / 5,
        random -> {
          byte[] bytes = mutate(noise(512, random), random);

          Optional<NodeLog> log = NodeLog.decode(bytes);

          assertThat(log.isPresent()).isEqualTo(bytes.length >= 512);
          if (log.isPresent()) {
            assertThat(LogCounter.values()).allMatch(counter -> log.get().get(counter) >= 0);
            assertThat(log.get().members().length()).isLessThanOrEqualTo(256);
          }
        });
  }

  @Test
  void anyVendorKeyIsPrintableAndLeavesItsDataAlone() {
    forSeeds(
        SEEDS,
        random -> {
          byte[] payload = noise(random.nextInt(40), random);

          byte[] data = VendorKey.after(payload);

          assertThat(data).hasSize(payload.length < 16 ? payload.length : payload.length - 16);
          if (payload.length >= 16) {
            VendorKey key = VendorKey.read(payload);
            assertThat(key.vendor()).matches(PRINTABLE);
            assertThat(key.before(data)).endsWith(Arrays.copyOfRange(payload, 10, payload.length));
          }
        });
  }

  private record Turn(AckLayout layout, byte[] data, List<Ack> acks, List<byte[]> fragments) {
    static Turn draw(SplittableRandom random) {
      AckLayout layout =
          new AckLayout(
              1 << random.nextInt(26, 32),
              random.nextBoolean(),
              random.nextBoolean(),
              AckLayout.Order.values()[random.nextInt(3)]);
      WordRange area1 = new WordRange(0, random.nextInt(2) * random.nextInt(513));
      WordRange area2 = new WordRange(0, random.nextInt(1 + (1 << random.nextInt(14))));
      FrameWriter writer = new FrameWriter(3, 50, 0);
      writer.describe(1, area1, area2, UpperLayerStatus.RUN, new LinkStatus(0));
      byte[] data = noise(2 * (area1.size() + area2.size()), random);
      List<Ack> acks = ParserPropertyTest.acks(random);
      byte[] block = AckBlock.encode(acks, layout.order());
      List<byte[]> fragments = new ArrayList<>();
      for (int number = 1; number <= CyclicSet.fragmentCount(data.length); number++) {
        fragments.add(bytesOf(writer.cyclic(4, 1, data, number, block, layout)));
      }
      return new Turn(layout, data, acks, fragments);
    }
  }

  /** Gives the size of the payloads that went in. */
  private static int fill(CyclicSet set, List<byte[]> fragments) {
    set.clear();
    int payloadBytes = 0;
    for (byte[] bytes : fragments) {
      Frame frame = new Frame().wrap(ByteBuffer.wrap(bytes));
      if (frame.hasHeader()) {
        set.add(frame);
        payloadBytes += bytes.length - Frame.HEADER_BYTES;
      }
    }
    return payloadBytes;
  }

  private static List<Ack> acks(SplittableRandom random) {
    return random
        .ints(random.nextInt(1, 9), 1, 255)
        .mapToObj(node -> new Ack(65005, Ack.ACCEPTED, node, random.nextInt(), random.nextInt()))
        .toList();
  }

  private static List<Object> describe(Frame frame) {
    return frame.hasHeader()
        ? List.of(
            frame.sender(),
            TransactionCode.name(frame.code()),
            frame.range(Area.ONE),
            frame.range(Area.TWO),
            frame.allowableRefreshCycleMillis(),
            frame.identity(),
            Arrays.hashCode(frame.payload()),
            frame.message().map(Message::address))
        : List.of();
  }
}
