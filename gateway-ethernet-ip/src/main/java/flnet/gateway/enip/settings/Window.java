package flnet.gateway.enip.settings;

import flnet.gateway.core.Internal;
import flnet.gateway.core.slave.Region;
import java.net.Inet4Address;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Words of one network's common memory that a scanner reads, and perhaps others that it writes.
 *
 * @param number 0 to 31, from which the numbers of the assemblies and the multicast group follow
 * @param input 1 to 246 words, whoever owns them
 */
@Internal
public record Window(
    String name, int number, String network, Region input, @Nullable Output output) {
  public static final int MAX_NUMBER = 31;
  public static final int MAX_INPUT_WORDS = 246;
  public static final int MAX_OUTPUT_WORDS = 248;

  /** The status word and the count of rounds, which come before an input's data. */
  public static final int STATUS_WORDS = 2;

  /** This assembly and the two heartbeats are empty, and all windows share them. */
  public static final int CONFIGURATION_ASSEMBLY = 197;

  public static final int INPUT_ONLY_ASSEMBLY = 198;
  public static final int LISTEN_ONLY_ASSEMBLY = 199;

  private static final int FIRST_INPUT_ASSEMBLY = 100;
  private static final int FIRST_OUTPUT_ASSEMBLY = 150;

  /** What becomes of an output when its owner stops driving it. */
  public enum Fallback {
    ZERO,
    HOLD
  }

  /**
   * The words that a scanner sets.
   *
   * @param words 1 to 248 words in this node's areas
   * @param onTimeout also applies when the connection is closed
   */
  public record Output(
      Region words, Set<Inet4Address> writers, Fallback onIdle, Fallback onTimeout) {
    public Output {
      writers = Set.copyOf(writers);
    }

    public int sizeBytes() {
      return 2 * words.sizeWords();
    }
  }

  /**
   * Returns the configuration key of a window's output, by which messages and the audit log name
   * it.
   */
  public static String outputKey(String name) {
    return "ethernet-ip.windows." + name + ".output";
  }

  public int inputAssembly() {
    return FIRST_INPUT_ASSEMBLY + number;
  }

  public int outputAssembly() {
    return FIRST_OUTPUT_ASSEMBLY + number;
  }

  public int inputBytes() {
    return 2 * (STATUS_WORDS + input.sizeWords());
  }
}
