package flnet.gateway.app.assumptions;

import flnet.gateway.core.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the traffic says of one assumption.
 *
 * @param nodes those whose frames led to the verdict
 * @param evidence the first such frame; null unless it is confirmed or contradicted
 * @param detail how that frame contradicts and what that means for the gateway; otherwise empty
 */
@Internal
public record Result(
    Assumption assumption,
    Verdict verdict,
    List<Integer> nodes,
    @Nullable Heard evidence,
    String detail) {
  /** The verdicts, the weakest first. One node that contradicts outweighs all that confirm. */
  public enum Verdict {
    NOT_SHOWN("not shown"),
    CONFIRMED("confirmed"),
    /** The ring does otherwise, and the gateway copes with that. */
    CONTRADICTED("contradicted"),
    /** The ring does otherwise, and the gateway would not work well as a member. */
    HARMFUL("contradicted");

    private final String word;

    Verdict(String word) {
      this.word = word;
    }

    public String word() {
      return word;
    }
  }
}
