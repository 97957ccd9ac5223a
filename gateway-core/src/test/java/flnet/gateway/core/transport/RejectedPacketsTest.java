package flnet.gateway.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RejectedPacketsTest {
  private static final String TABLE =
      """
      entries  in_hit   in_slow_tot in_slow_mc in_no_route in_brd   in_martian_dst in_martian_src out_hit
      0000000a 00000001 000000ff    00000003   00000004    00000005 00000006       %08x       00000009
      0000000a 00000001 000000ff    00000003   00000004    00000005 00000006       %08x       00000009
      """;

  @Test
  void addsUpTheCoresAndFollowsACounterThatWraps(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("rt_cache"), TABLE.formatted(0xa0, -2));
    try (RejectedPackets rejected = new RejectedPackets(file.toString())) {
      assertThat(rejected.takeCount()).isZero();
      Files.writeString(file, TABLE.formatted(0xb0, 1));

      assertThat(rejected.takeCount()).isEqualTo(19);
    }
  }
}
