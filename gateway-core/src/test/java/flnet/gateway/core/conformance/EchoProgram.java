package flnet.gateway.core.conformance;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.wire.Area;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The test program that JEM 1480 has installed on the subject: it copies words to its own areas.
 */
final class EchoProgram {
  private static final int SCAN_MILLIS = 5;

  /** Words to copy, by their addresses in common memory. */
  record Copy(Area area, int from, int to, int sizeWords) {}

  private final Subject subject;
  private final List<Copy> copies;
  private CompletableFuture<Void> write = CompletableFuture.completedFuture(null);
  private long version = -1;

  private EchoProgram(Subject subject, List<Copy> copies) {
    this.subject = subject;
    this.copies = copies;
  }

  static void install(Bench bench, Subject subject, List<Copy> copies) {
    bench.every(SCAN_MILLIS, new EchoProgram(subject, copies)::scan);
  }

  /** Shows the subject's cyclic data to the equipment at each of its tokens. */
  static void watch(Bench bench, Consumer<byte[]> equipment) {
    ByteArrayOutputStream turn = new ByteArrayOutputStream();
    bench.analyze(
        packet -> {
          if (packet.fromSubject && packet.code() == Packet.CYCLIC) {
            turn.writeBytes(packet.data());
          } else if (packet.fromSubject && packet.isToken() && turn.size() > 0) {
            equipment.accept(turn.toByteArray());
            turn.reset();
          }
        });
  }

  private void scan() {
    if (write.isDone() && version != subject.node.version()) {
      write.join();
      version = subject.node.version();
      Snapshot memory = subject.snapshot();
      write =
          subject.node.write(
              copies.stream()
                  .map(
                      copy ->
                          CyclicWrite.words(
                              copy.area(),
                              copy.to(),
                              memory.words(copy.area(), copy.from(), copy.sizeWords())))
                  .toList());
    }
  }
}
