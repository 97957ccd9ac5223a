package flnet.gateway.core.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Profiles as devices give them, which is not always as JEM-TR 214 has it. */
class ProfileTest {
  private static final String VENDOR = "1306 56454E444F52";
  private static final String REV = "1303 524556";

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "exact lengths,       3016 3014 " + VENDOR + " 1302 4142 " + REV + " 020107",
    "lengths too short,   3002 3001 " + VENDOR + " 1302 4142 " + REV + " 020107",
    "lengths too long,    30820FFF 3081FF " + VENDOR + " 1302 4142 " + REV + " 020107",
    "indefinite lengths,  3080 3080 " + VENDOR + " 1302 4142 " + REV + " 020107 0000 0000",
    "padding in a string, 3018 3016 " + VENDOR + " 1304 41422000 " + REV + " 020107",
    "padding after it,    3018 3016 " + VENDOR + " 1302 4142 2000 " + REV + " 020107"
  })
  void readsTheSameEntries(String form, String hex) {
    assertThat(decode(hex))
        .as(form)
        .containsExactly(new Profile.Entry("VENDOR", "AB"), new Profile.Entry("REV", "7"));
  }

  @Test
  void keepsWhatCameBeforeACut() {
    assertThat(decode("3014 3012 " + REV + " 020107 " + VENDOR + " 1308 4142"))
        .containsExactly(new Profile.Entry("REV", "7"), new Profile.Entry("VENDOR", "AB"));
  }

  @Test
  void showsBitAndOctetStringsInHexadecimal() {
    assertThat(decode("1301 41 0302 0025 1301 42 0403 04A000"))
        .containsExactly(new Profile.Entry("A", "0025"), new Profile.Entry("B", "04A000"));
  }

  private static List<Profile.Entry> decode(String hex) {
    return Profile.decode(HexFormat.of().parseHex(hex.replace(" ", ""))).entries();
  }
}
