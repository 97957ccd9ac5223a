package flnet.gateway.enip.connection;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.OnBench;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplicitConnectionTest extends OnBench {
  @Test
  void belongsToItsSocketAndEndsWithIt() {
    Opened opened = scanner.open(OpenRequest.explicit());
    Client other = bench.session(FIRST);
    assertThat(other.offer(other.connected(opened, Cip.get(1, 1, 1)))).isEmpty();
    scanner.close();
    bench.run(0);
    assertThat(other.tryOpen(opened.request())).isEqualTo("00");
  }

  @Test
  void takesNoMessageUnderTheIdOfAClass1ConnectionNorTheReverse() {
    Opened io = scanner.open(inputOnly());
    Opened explicit = scanner.open(OpenRequest.explicit());
    assertThat(scanner.offer(scanner.connected(io, Cip.get(1, 1, 1)))).isEmpty();
    bench.send(FIRST, explicit.heartbeat(1));
    assertThat(bench.status().packetsIgnored()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"501, 11", "502, 00"})
  void refusesAReplyThatDoesNotFit(int sizeBytes, String code) {
    assertThat(
            scanner
                .request(
                    scanner.open(OpenRequest.explicit().sizes(100, sizeBytes)), Cip.get(4, 131, 3))
                .code())
        .isEqualTo(code);
  }

  @Test
  void aRepeatedSetIsCarriedOutOnce() {
    Encapsulation set =
        scanner.connected(scanner.open(OpenRequest.explicit()), setOutput("01 02 03 04"));
    assertThat(scanner.offer(set)).isEmpty();
    assertThat(scanner.offer(set)).isEmpty();
    assertThat(bench.nextTurn()).isEqualTo("01 02 03 04");
    List<Encapsulation> answers = scanner.read();
    assertThat(answers).extracting(answer -> answer.reply().code()).containsExactly("00");
    assertThat(scanner.offer(set)).isEqualTo(answers);
    assertThat(bench.ring.requests()).isOne();
  }

  @Test
  void cannotOpenAnotherConnection() {
    assertThat(scanner.request(scanner.open(OpenRequest.explicit()), owner().toOpen()).code())
        .isEqualTo("08");
  }
}
