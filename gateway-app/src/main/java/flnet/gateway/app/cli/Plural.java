package flnet.gateway.app.cli;

import flnet.gateway.core.Internal;

/** Counts things in a command's messages. */
@Internal
public final class Plural {
  private Plural() {}

  /** Returns a count with a noun whose plural ends in s: {@code 1 tag}, {@code 2 tags}. */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
