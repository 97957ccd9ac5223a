package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.plc.At;
import flnet.gateway.app.config.plc.Location;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.wire.Area;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a word of common memory back to a PLC's address. */
class PlcSpellingTest {
  private static final Plcs PLCS =
      Configs.parse(
              Configs.withTags("")
                  + Configs.PLCS
                  + """
                  networks.line1.plcs {
                    Arm { node = 4, model = yaskawa-mp, devices.I { area = 2, word = 4000, first = 0x9F, size = 8 } }
                    Eye { node = 5, model = keyence-kv, devices.MR { area = 1, word = 400, first = 10, size = 2 } }
                  }
                  """)
          .networks()
          .get(0)
          .origins()
          .plcs();

  @ParameterizedTest
  @CsvSource({
    "1, 2, 160, , Press:W1A0",
    "1, 2, 160, 11, Press:W1A0.B",
    "1, 1, 1, 15, Press:B1F",
    "1, 1, 0, 15, Press:B0F",
    "1, 1, 1, , Press:B10",
    "2, 1, 32, 3, Belt:CIO100.03",
    "2, 2, 513, , Belt:D10001",
    "3, 1, 1, 0, Oven:L17",
    "3, 2, 0, , Oven:W1",
    "4, 2, 4001, , Arm:IW0A0",
    "4, 2, 4000, 10, Arm:IB9FA",
    "5, 1, 401, 5, Eye:MR1105",
    // The owner has no address for it, and the first PLC that has one stands in.
    "5, 1, 402, 0, Press:B1920"
  })
  void spellsAnAddressAsItsOwnersToolsDo(
      int owner, int area, int word, Integer bit, String expected) {
    assertThat(
            PLCS.addressOf(
                Area.of(area),
                word,
                bit == null ? OptionalInt.empty() : OptionalInt.of(bit),
                owner))
        .map(Location::at)
        .contains(expected);
  }

  @Test
  void everyWordAndBitThatAnEntryCoversHasAnAddressThatLeadsBackToIt() {
    for (Area area : Area.values()) {
      for (int word = 0; word < area.sizeWords(); word++) {
        OptionalInt bit = word % 17 == 16 ? OptionalInt.empty() : OptionalInt.of(word % 17);
        String at = PLCS.addressOf(area, word, bit, 1 + word % 3).orElseThrow().at();

        assertThat(PLCS.locate(At.parse(at)).address())
            .isEqualTo(new Address.Cyclic(area, word, bit.orElse(0)));
      }
    }
  }

  @Test
  void thereIsNoneWithoutPlcs() {
    assertThat(Plcs.NONE.addressOf(Area.TWO, 0, OptionalInt.empty(), 1)).isEmpty();
  }
}
