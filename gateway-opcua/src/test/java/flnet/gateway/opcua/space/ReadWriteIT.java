package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static flnet.gateway.opcua.space.Client.reading;
import static flnet.gateway.opcua.space.Client.words;
import static flnet.gateway.opcua.space.Client.writing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.wire.Area;
import flnet.gateway.opcua.security.Role;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReadWriteIT extends Line {
  @Override
  List<Tag> tags() {
    List<Tag> tags = new ArrayList<>();
    for (TagType type : TagType.values()) {
      Format format = type == TagType.STRING ? Format.string(8) : Format.of(type);
      tags.add(Tag.builder(type.key(), cyclic(1040), format).writable().build());
    }
    tags.add(tag("Force", 16, TagType.FLOAT32).build());
    tags.add(tag("Setpoint", 1024, TagType.INT32).writable().range(0, 5000).build());
    tags.add(
        Tag.builder("Scaled", cyclic(1026), Format.of(TagType.INT16).withScaling(0.1, 0))
            .writable()
            .build());
    tags.add(
        Tag.builder("Table", cyclic(1028), Format.of(TagType.INT16).withCount(4))
            .writable()
            .build());
    tags.add(Tag.builder("Texts", cyclic(1070), Format.string(4).withCount(2)).writable().build());
    return tags;
  }

  @Test
  void aNullStringClearsTheText() {
    assertThat(
            List.of(
                client.write("Tags/string", "abc"),
                client.write("Tags/Texts", new String[] {"a", "b"})))
        .containsOnly(0L);

    assertThat(
            List.of(
                client.write("Tags/string", null),
                client.write("Tags/Texts", new String[] {null, "c"})))
        .containsOnly(0L);

    assertThat(client.value("Tags/string")).isEqualTo("");
    assertThat(client.value("Tags/Texts")).isEqualTo(new String[] {"", "c"});
    assertThat(List.of(client.write("Tags/int16", null), client.write("Tags/Texts", null)))
        .containsOnly(StatusCodes.Bad_TypeMismatch);
  }

  static Stream<Arguments> types() {
    return Stream.of(
        Arguments.of("bool", true, 1),
        Arguments.of("uint16", ushort(0xFFFE), 0xFFFE),
        Arguments.of("int16", (short) -3, 0xFFFD),
        Arguments.of("int32", -4, 0xFFFC),
        Arguments.of("uint32", UInteger.MAX, 0xFFFF),
        Arguments.of("int64", Long.MIN_VALUE + 5, 5),
        Arguments.of("uint64", ULong.MAX, 0xFFFF),
        Arguments.of("float32", 1.1f, 0xCCCD),
        Arguments.of("float64", 0.1, 0x999A),
        Arguments.of("bcd16", ushort(1234), 0x1234),
        Arguments.of("bcd32", uint(12_345_678), 0x5678),
        Arguments.of("string", "AB型", 0x4241));
  }

  @ParameterizedTest
  @MethodSource("types")
  void writesAndReadsEveryType(String tag, Object value, int firstWord) throws Exception {
    assertThat(client.write("Memory/Area2/1040", ushort(0))).isZero();

    assertThat(client.write("Tags/" + tag, value)).isZero();

    assertThat(client.value("Tags/" + tag)).isEqualTo(value);
    awaitAtPlc(1040, firstWord);
  }

  @Test
  void showsAPlcsWordsEverywhereWithTheirTime() throws Exception {
    Instant before = Instant.now().minusSeconds(1);
    plcSends(16, 0x0000, 0x4148);

    client.awaitValue("Tags/Force", 12.5f);
    assertThat(client.read("Tags/Force").sourceTime().getJavaInstant())
        .isBetween(before, Instant.now().plusSeconds(1));
    assertThat(client.value("Memory/Area2/17")).isEqualTo(ushort(0x4148));
    assertThat(client.value("Memory/Area2/17/3")).isEqualTo(true);
    assertThat(client.value("Memory/Area2/17/4")).isEqualTo(false);
    assertThat((UShort[]) client.value("Memory/Area2")).hasSize(8192);
    assertThat(
            client
                .read(0, reading("Memory/Area2", "16:17"), reading("Nodes/1/Area2", "16:17"))
                .getResults())
        .allSatisfy(value -> assertThat(value.value().value()).isEqualTo(words(0, 0x4148)));
  }

  @Test
  void clipsOrRefusesAnIndexRangeOnRead() throws Exception {
    DataValue[] results =
        client
            .read(
                0,
                reading("Memory/Area1", "510:600"),
                reading("Memory/Area1", "512"),
                reading("Memory/Area1", "3:1"),
                reading("Tags/Force", "0"),
                reading("Tags/Table", "2:9"))
            .getResults();

    assertThat((UShort[]) results[0].value().value()).hasSize(2);
    assertThat(results[1].statusCode().value()).isEqualTo(StatusCodes.Bad_IndexRangeNoData);
    assertThat(results[2].statusCode().value()).isEqualTo(StatusCodes.Bad_IndexRangeInvalid);
    assertThat(results[3].statusCode().value()).isEqualTo(StatusCodes.Bad_IndexRangeNoData);
    assertThat((Short[]) results[4].value().value()).hasSize(2);
  }

  @Test
  void oneReadComesFromOneTurn() throws Exception {
    ReadValueId[] reads =
        IntStream.range(100, 1000)
            .mapToObj(word -> reading("Memory/Area2/" + word, null))
            .toArray(ReadValueId[]::new);
    Set<Object> turns = new HashSet<>();
    AtomicBoolean done = new AtomicBoolean();
    Thread program =
        new Thread(
            () -> {
              for (int count = 1; count < 60_000 && !done.get(); count++) {
                int[] values = new int[900];
                Arrays.fill(values, count);
                plcSends(100, values);
                LockSupport.parkNanos(1_000_000);
              }
            });
    program.start();
    try {
      PATIENTLY
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                List<Object> values =
                    Arrays.stream(client.read(0, reads).getResults())
                        .map(value -> value.value().value())
                        .distinct()
                        .toList();
                assertThat(values).hasSize(1);
                turns.addAll(values);
                return turns.size() >= 30;
              });
    } finally {
      done.set(true);
      program.join();
    }
  }

  @Test
  void oneWriteGoesOutInOneTurn() throws Exception {
    Set<List<Short>> seen = ConcurrentHashMap.newKeySet();
    plc.network()
        .onChange(
            (earlier, now) -> seen.add(List.of(now.word(Area.ONE, 64), now.word(Area.TWO, 1087))));

    for (int i = 1; i <= 30; i++) {
      assertThat(
              client
                  .milo
                  .write(
                      List.of(
                          writing("Memory/Area1/64", null, ushort(i)),
                          writing("Memory/Area2/1087", null, ushort(i))))
                  .getResults())
          .containsOnly(StatusCode.GOOD);
    }

    PATIENTLY.until(() -> seen.contains(List.of((short) 30, (short) 30)));
    assertThat(seen).allMatch(pair -> pair.get(0).equals(pair.get(1)));
  }

  @Test
  void aBitOrARangeLeavesItsNeighboursAlone() throws Exception {
    assertThat(client.write("Memory/Area2", "1050:1052", words(1, 0xF0, 3))).isZero();
    assertThat(client.write("Memory/Area2/1051/0", true)).isZero();
    assertThat(client.write("Memory/Area2/1051/7", false)).isZero();
    assertThat(client.write("Tags/Table", new Short[] {1, 2, 3, 4})).isZero();
    assertThat(client.write("Tags/Table", "1:2", new Short[] {-1, -2})).isZero();

    awaitAtPlc(1050, 1, 0x71, 3);
    awaitAtPlc(1028, 1, 0xFFFF, 0xFFFE, 4);
  }

  @Test
  void refusesWhatDoesNotFitAndChangesNothing() throws Exception {
    assertThat(client.write("Tags/Setpoint", 5000)).isZero();

    assertThat(client.write("Tags/Setpoint", 5001)).isEqualTo(StatusCodes.Bad_OutOfRange);
    assertThat(client.write("Tags/Setpoint", (short) 1)).isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(client.write("Tags/Setpoint", null)).isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(client.write("Tags/Setpoint", new Integer[] {1}))
        .isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(client.write("Tags/Setpoint", "0", 1)).isEqualTo(StatusCodes.Bad_IndexRangeNoData);
    assertThat(client.write("Tags/Scaled", 3276.8)).isEqualTo(StatusCodes.Bad_OutOfRange);
    assertThat(client.write("Tags/Table", new Short[] {1})).isEqualTo(StatusCodes.Bad_OutOfRange);
    assertThat(client.write("Tags/Table", "3:4", new Short[] {1, 2}))
        .isEqualTo(StatusCodes.Bad_IndexRangeNoData);
    assertThat(client.write("Tags/Table", "0:2", new Short[] {1, 2}))
        .isEqualTo(StatusCodes.Bad_IndexRangeDataMismatch);
    assertThat(client.write("Tags/Force", 1f)).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(client.write("Self/InRing", false)).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(client.write("Memory/Area2/0", ushort(1))).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(client.write("Memory/Area2", "1023:1024", words(1, 1)))
        .isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(client.write("Tags", 1)).isEqualTo(StatusCodes.Bad_AttributeIdInvalid);

    assertThat(client.value("Tags/Setpoint")).isEqualTo(5000);
  }

  @Test
  void aRefusedValueDoesNotSpoilTheOthersOfItsRequest() throws Exception {
    WriteResponse response =
        client.milo.write(
            List.of(writing("Tags/Setpoint", null, -1), writing("Tags/Scaled", null, 12.3)));

    assertThat(response.getResults())
        .containsExactly(new StatusCode(StatusCodes.Bad_OutOfRange), StatusCode.GOOD);
    assertThat(response.getDiagnosticInfos()[0].additionalInfo()).contains("0 to 5000");
    awaitAtPlc(1026, 123);
  }

  @Test
  void enforcesRolesAndAuditsWrites() throws Exception {
    Client viewer = connect(Role.VIEWER);
    Client operator = connect(Role.OPERATOR);

    assertThat(viewer.write("Tags/Setpoint", 1)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(viewer.write("Tags/Force", 1f)).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(operator.write("Tags/Setpoint", 77)).isZero();
    assertThat(operator.write("Memory/Area2/1024", ushort(1)))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(operator.write("Memory/Area2/1024/1", true))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    assertThat(operator.write("Memory/Area2", "1024", words(1)))
        .isEqualTo(StatusCodes.Bad_UserAccessDenied);

    assertThat(viewer.value("Tags/Setpoint")).isEqualTo(77);
    assertThat(viewer.attribute(nodeId("Tags/Setpoint"), AttributeId.AccessLevel))
        .isEqualTo(ubyte(3));
    assertThat(viewer.attribute(nodeId("Tags/Setpoint"), AttributeId.UserAccessLevel))
        .isEqualTo(ubyte(1));
    assertThat(operator.attribute(nodeId("Tags/Setpoint"), AttributeId.UserAccessLevel))
        .isEqualTo(ubyte(3));
    assertThat(log)
        .anyMatch(line -> line.matches(".*user=\"operator\".*Setpoint\" value=77 result=Good"))
        .anyMatch(
            line ->
                line.matches(
                    ".*user=\"viewer\".*Setpoint\" value=1 result=Bad_UserAccessDenied.*"));
  }
}
