package flnet.gateway.core.conformance;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/** The test equipment as a slave. It has no code in common with the product's simulated slaves. */
final class ScriptedSlave {
  final Tester tester;

  /** Where its input status starts, counted from the start of its area 1. */
  private final int statusWord;

  /**
   * Makes a slave that is switched off.
   *
   * @param inputStatus the address of its input status in area 2
   * @param types its type words, as the table prints them
   */
  ScriptedSlave(Parameters parameters, int inputStatus, int... types) {
    tester = new Tester(parameters.frameInterval(10));
    statusWord = parameters.size1 + inputStatus - parameters.start2;
    tester.write(statusWord, Data.words(4));
    for (int block = 0; block < types.length; block++) {
      tester.write(statusWord + 16 * block + 1, Data.words(types[block]));
    }
  }

  /**
   * From now on it shows its master's number, echoes words 3 to 9, and runs while the run bit is
   * set.
   */
  ScriptedSlave obey(Bench bench, int master, int outputStatus) {
    WireMemory memory = new WireMemory(bench);
    bench.analyze(
        packet -> {
          if (packet.isToken() && packet.from() == master) {
            tester.write(statusWord, Data.words((memory.word(outputStatus) & 1) == 0 ? 1 : 3));
            tester.write(
                statusWord + 2, Data.join(Data.words(master), memory.area2(outputStatus + 3, 7)));
          }
        });
    return this;
  }

  /** Starts a fixed slave, which joins like any node. */
  ScriptedSlave start(Bench bench) {
    bench.equipment.start(tester);
    return this;
  }

  /** Starts a flexible slave, which joins after the next solicitation with this entry. */
  ScriptedSlave await(Bench bench, byte[] entry) {
    AtomicBoolean waiting = new AtomicBoolean(true);
    bench.analyze(
        packet -> {
          if (packet.code() == Packet.SOLICITATION
              && has(packet.data(), entry)
              && waiting.getAndSet(false)) {
            start(bench);
          }
        });
    return this;
  }

  private static boolean has(byte[] entries, byte[] entry) {
    return IntStream.range(0, entries.length / 16)
        .anyMatch(i -> Arrays.equals(entries, 16 * i, 16 * i + 16, entry, 0, 16));
  }
}
