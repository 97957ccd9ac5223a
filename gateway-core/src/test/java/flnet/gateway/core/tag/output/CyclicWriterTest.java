package flnet.gateway.core.tag.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CyclicWriterTest extends OnOutputs {
  private final Tag speed = output("Speed", 100, TagType.INT16).initial(30).build();
  private final Tag start = bit("Start", 0).build();
  private final Tag auto = bit("Auto", 1).initial(true).build();

  @Test
  void anOutputStartsAtItsInitialValueOrZeroEveryTime() throws IOException {
    start(speed, start, auto);
    writeWell(speed, 5);
    writeWell(start, true);

    start(speed, start, auto);

    assertThat(List.of(sent(speed), sent(start), sent(auto))).containsExactly(30, false, true);
    assertThat(file).doesNotExist();
  }

  @Test
  void aRequestIsOneTurnAndIsAnsweredAfterIt() throws IOException {
    start(speed, start, auto);
    CompletableFuture<Void> turn = new CompletableFuture<>();
    ring = () -> turn;

    List<CompletableFuture<Void>> results =
        request(words(speed, 1), words(start, true), words(auto, false));

    assertThat(results).noneMatch(CompletableFuture::isDone);
    turn.complete(null);
    assertThat(results).allSatisfy(result -> assertThat(result).isCompleted());
    assertThat(turns).singleElement().satisfies(words -> assertThat(words).hasSize(3));
  }

  @Test
  void aPulseInOneRequestGoesOutAsBothValues() throws IOException {
    start(speed, start);

    request(words(start, true), words(start, false), words(speed, 7));

    assertThat(turns)
        .extracting(turn -> turn.stream().map(words -> (int) words.values()[0]).toList())
        .containsExactly(List.of(1, 7), List.of(0));
  }

  @Test
  void aRequestCannotTakeTurnsWithoutEnd() {
    Turns request = new Turns();
    assertThat(Stream.generate(() -> request.add(words(start, true))).limit(16).toList())
        .hasSize(16);

    assertThatThrownBy(() -> request.add(words(start, true)))
        .hasMessageContaining("16 times at most");
  }

  @Test
  void aReloadKeepsOutputsThatStayAndStartsTheOthersAfresh() throws IOException {
    Tag mode = output("Mode", 101, TagType.INT16).build();
    start(speed, mode, start);
    writeWell(speed, 5);
    writeWell(mode, -1);
    writeWell(start, true);
    Tag described = output("Speed", 100, TagType.INT16).initial(99).unit("rpm").build();
    Tag overSpeed = output("Alias", 100, TagType.UINT16).initial(77).build();
    Tag retyped = output("Mode", 101, TagType.BCD16).build();

    reload(described, overSpeed, retyped, start, auto);

    assertThat(List.of(sent(described), sent(retyped), sent(start), sent(auto)))
        .containsExactly(5, 0, true, true);
  }
}
