package flnet.gateway.app.config;

import java.util.List;

/** A configuration cannot be used. The message is {@link #errors}, one to a line. */
public final class InvalidConfigException extends Exception {
  private final List<String> errors;

  InvalidConfigException(List<String> errors) {
    super(String.join("\n", errors), null, false, false);
    this.errors = List.copyOf(errors);
  }

  /** Each as {@code file:line: what is wrong, and the fix}; at least one. */
  public List<String> errors() {
    return errors;
  }
}
