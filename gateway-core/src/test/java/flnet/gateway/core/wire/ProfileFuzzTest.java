package flnet.gateway.core.wire;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.fuzz.FuzzTarget;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;

/** Any payload gives a profile of printable text, whose size is bounded by that of the payload. */
class ProfileFuzzTest extends FuzzTarget {
  private static final LocalDate DATE = LocalDate.of(2020, 1, 2);

  @Override
  protected List<byte[]> seeds() {
    return List.of(
        Profile.of("PC", "VENDOR", "MODEL", DATE).encoded(),
        Profile.of("ROBOT", "V".repeat(130), "M".repeat(260), DATE).encoded(),
        HexFormat.of().parseHex("3080130141" + "0101ff" + "130142" + "0402beef" + "0020"));
  }

  @Override
  protected int mutations() {
    return 3000;
  }

  @Override
  protected void check(byte[] input) {
    Profile profile = Profile.decode(input);

    assertThat(profile.encoded()).isEqualTo(input);
    assertThat(profile.entries().size()).isLessThanOrEqualTo(input.length / 2);
    StringBuilder text = new StringBuilder();
    profile.entries().forEach(entry -> text.append(entry.name()).append(entry.value()));
    assertThat(text).matches("[ -~]*").hasSizeLessThanOrEqualTo(3 * input.length);

    // The printable part of the input, written as a vendor's name, is read back.
    String vendor = new String(input, StandardCharsets.US_ASCII).replaceAll("[^!-~]", "");
    assertThat(Profile.of("PC", vendor, "M", DATE).entries())
        .contains(new Profile.Entry("VENDOR", vendor), new Profile.Entry("DVMODEL", "M"));
  }
}
