package flnet.gateway.core.tag;

import flnet.gateway.core.Internal;

/** A tag breaks a rule, and one of its keys is to blame. The message is for the user. */
@Internal
public final class TagKeyException extends IllegalArgumentException {
  private final String key;

  TagKeyException(String key, String message) {
    super(message);
    this.key = key;
  }

  /** The key as a configuration file spells it, such as {@code write-via}. */
  public String key() {
    return key;
  }
}
