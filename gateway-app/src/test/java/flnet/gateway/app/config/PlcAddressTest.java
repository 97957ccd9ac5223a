package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.wire.Area;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected addresses are worked out by hand from each maker's way of counting. */
class PlcAddressTest {
  private static final String PLCS =
      Configs.PLCS
          + """
      networks.line1.plcs {
        Motion { node = 4, model = yaskawa-mp, devices.IW { area = 2, word = 100, first = 0x10 } }
        Toyo { node = 5, model = jtekt-toyopuc, devices {
          "P1-D" { word-block = 0x1000 }, L { area = 1, word = 8 }, EL { area = 1, word = 100 } } }
        Key { node = 6, model = keyence-kv, devices { MR { area = 1, word = 200, first = 10, size = 4 }, DM { word-block = 0 } } }
        Fuji { devices.words { prefix = "%MW1.", area = 2, word = 300 } }
        Split { node = 7, model = yokogawa-fa-m3, devices {
          high { prefix = D, first = 101, size = 10, area = 2, word = 500 }
          low { prefix = D, area = 2, word = 400 } } }
        Drive { node = 8, model = mitsubishi-fr-e700 }
        Bare { model = yokogawa-fa-m3 }
      }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Press:W1A0 | uint16 | area 2 word 160",
        "Press:W1A0.B | bool | area 2 word 160 bit 11",
        "Press:W1A0.11 | bool | area 2 word 160 bit 11",
        "ｐｒｅｓｓ： ｗ ０１ａ０ | uint16 | area 2 word 160",
        "Press:W20FF | uint16 | area 2 word 8191",
        "Press:B1F | bool | area 1 word 1 bit 15",
        "Press:BFF | bool | area 1 word 15 bit 15",
        "Press:D200 | uint16 | node 1 word-block 0x000100C8",
        "Belt:CIO 101.10 | bool | area 1 word 33 bit 10",
        "Belt:101.10 | bool | area 1 word 33 bit 10",
        "Belt:0103 | uint16 | area 1 word 35",
        "Belt:DM10010 | uint16 | area 2 word 522",
        "Oven:L00001 | bool | area 1 word 0 bit 0",
        "Oven:L01040 | bool | area 1 word 64 bit 15",
        "Oven:W00769 | uint16 | area 2 word 768",
        "Oven:D00100 | uint16 | node 3 word-block 0x04000063",
        "Oven:B00001 | uint16 | node 3 word-block 0x02000000",
        "Oven:E00017 | bool | node 3 word-block 0x05000001 bit 0",
        "Oven:I00101 | bool | node 3 word-block 0x09000006 bit 4",
        "Oven:M00002 | bool | node 3 word-block 0x0D000000 bit 1",
        "Oven:R00002 | uint16 | node 3 word-block 0x12000001",
        "Motion:MW00100 | int16 | node 4 word-block 0x00000064",
        "Motion:ML00100 | int32 | node 4 word-block 0x00000064",
        "Motion:MF100 | float32 | node 4 word-block 0x00000064",
        "Motion:MB00100F | bool | node 4 word-block 0x00000064 bit 15",
        "Motion:MBA | bool | node 4 word-block 0x00000000 bit 10",
        "Motion:IL001A | int32 | area 2 word 110",
        "Motion:IB001A3 | bool | area 2 word 110 bit 3",
        "Toyo:P1-D0100 | uint16 | node 5 word-block 0x00001100",
        "Toyo:L01F | bool | area 1 word 9 bit 15",
        "Toyo:EL010 | bool | area 1 word 101 bit 0",
        "Key:MR1015 | bool | area 1 word 200 bit 15",
        "Key:MR1300 | bool | area 1 word 203 bit 0",
        "Key:DM16 | uint16 | node 6 word-block 0x00000010",
        "Fuji:%MW1.100 | uint16 | area 2 word 400",
        "Fuji:%MW1.100.15 | bool | area 2 word 400 bit 15",
        "Split:D100 | uint16 | area 2 word 499",
        "Split:D101 | uint16 | area 2 word 500"
      })
  void findsAnAddressAndItsDefaultType(String at, String type, String where) {
    Tag tag = tag("at = \"" + at + "\"");

    assertThat(tag.format().type().key()).isEqualTo(type);
    assertThat(tag.addressText()).endsWith(" = " + where);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100.00 | | names no PLC",
        "Pres:W100 | | did you mean \"Press\"",
        "Press:WFF | | is in no entry of Press, which has W100 to W20FF",
        "Press:W2100 | | is in no entry",
        "Press:W99999999999999999999999 | | is in no entry",
        "Press:M100 | | add its device to plcs.Press.devices",
        "Press:BL0 | | is in no entry",
        "Press:SD0 | | is in no entry",
        "Press:D1A0 | | \"A\", which is no decimal digit",
        "Press:D100Z0 | | has an index",
        "Press:K4B0 | | is a group of bits",
        "Press:W | | has no number",
        "Press:W100.16 | | has no bit after its dot",
        "Press:B1.2 | | is a bit device",
        "Press:W100 | type = bool | a bool needs a bit",
        "Press:W100.0 | type = int16 | is one bit",
        "Press:B11 | type = uint16 | must start at bit 0",
        "Press:W20FF | type = float32 | runs past the end of its entry",
        "Press:W100 | word = 3 | word cannot go together with at",
        "Press:W100 | bit = 3 | bit cannot go together with at",
        "Press:W100 | poll = 1s | this one is cyclic data",
        "Press:W1A0 | writable = true | tag T (Press:W1A0 = area 2 word 160): it is writable, but lies outside",
        "Belt:100.1 | | needs two digits",
        "Belt:100.A | | needs two digits",
        "Belt:W100 | | is in no entry",
        "Oven:D0 | | is in no entry",
        "Oven:L10001 | | is in no entry",
        "Motion:M100 | | has no B, W, L or F",
        "Toyo:P2-D0100 | | is in no entry",
        "Key:MR1016 | | a bit from 00 to 15",
        "Key:MR1400 | | MR1000 to MR1315",
        "Split:D111 | | is in no entry",
        "Split:D100 | type = int32 | runs past the end of its entry, D1 to D100",
        "Bare:D1 | | add node to plcs.Bare"
      })
  void refusesWhatWouldBeAGuess(String at, String more, String message) {
    assertThat(
            Configs.errors(config("T { at = \"" + at + "\"\n" + Objects.toString(more, "") + "}")))
        .singleElement()
        .asString()
        .contains(message);
  }

  @Test
  void readsSixteenBitDevicesAsAWord() {
    assertThat(tag("at = \"Press:B20\", type = uint16").address())
        .isEqualTo(new Address.Cyclic(Area.ONE, 2, 0));
  }

  @Test
  void pollsEachTagOfAnInverterAloneHoweverItIsAddressed() {
    assertThat(tag("node = 8, word-block = 2").address())
        .isEqualTo(new Address.Block(8, Address.Space.WORD_BLOCK, 2, 0, 1000, true));
    assertThat(tag("node = 1, word-block = 2").address())
        .isEqualTo(new Address.Block(1, Address.Space.WORD_BLOCK, 2));

    String alone =
        config("T { at = \"Press:D2\", poll = 2s }")
            + "networks.line1.plcs.Press.merge-polls = false";
    assertThat(Configs.parse(alone).networks().get(0).tags().tag("T").address())
        .isEqualTo(new Address.Block(1, Address.Space.WORD_BLOCK, 0x10002, 0, 2000, true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "node = 1, model = mitsubishi | did you mean \"mitsubishi-q\"",
        "devices.D { word-block = 0 } | node is missing",
        "devices.W { area = 2 } | word is missing",
        "devices.W { first = 1 } | area is missing",
        "devices.W { area = 1, word = 512 } | out of range",
        "devices.W { area = 2, word = 0, radix = 8 } | use one of 10, 16",
        "node = 1, devices.W { area = 2, word = 0, word-block = 0 } | cannot go together",
        "devices { W { area = 2, word = 0 }, W { area = 2, word = 9, first = 100 } } | another name and a prefix",
        "devices { W { area = 2, word = 0 }, X { prefix = W, area = 2, word = 9 } } | starts at the same number",
        "devices { W { area = 2, word = 0 }, X { prefix = W, area = 2, word = 9, first = 16, radix = 16 } } | another radix"
      })
  void reportsAWrongPlcOnceAndNotForEachOfItsTags(String keys, String message) {
    assertThat(
            Configs.errors(
                Configs.withTags("A.at = \"P:W0\"\nB.at = \"P:W1\"")
                    + "networks.line1.plcs.P { "
                    + keys
                    + " }"))
        .singleElement()
        .asString()
        .contains(message);
  }

  @Test
  void warnsOfAHexadecimalDevicesFirstInDecimal() {
    String plc =
        "networks.line1.plcs.P { model = mitsubishi-q, devices.W { area = 2, word = 0, first = %s } }";

    assertThat(Configs.parse(Configs.withTags("") + plc.formatted(100)).warnings())
        .singleElement()
        .asString()
        .contains("means W64", "0x100");
    assertThat(Configs.parse(Configs.withTags("") + plc.formatted(256)).warnings()).isEmpty();
  }

  @Test
  void warnsOfKeyencesSuffixForATypeThatReadsAsABit() {
    assertThat(Configs.parse(config("A.at = \"Key:DM10.D\"\nB.at = \"Key:DM10.13\"")).warnings())
        .singleElement()
        .asString()
        .contains("tag A", "32-bit");
  }

  @Test
  void leavesAKeyCalledAtToTheSubstitutionsThatUseIt() {
    TagMap tags =
        Configs.tags(
            "Press { at = 16, Force { area = 2, word = ${networks.line1.tags.Press.at} } }");

    assertThat(tags.tag("Press/Force").address()).isEqualTo(new Address.Cyclic(Area.TWO, 16, 0));
  }

  private static String config(String tags) {
    return Configs.withTags(tags) + PLCS;
  }

  private static Tag tag(String keys) {
    GatewayConfig config = Configs.parse(config("T { " + keys + " }"));
    assertThat(config.warnings()).isEmpty();
    return config.networks().get(0).tags().tag("T");
  }
}
