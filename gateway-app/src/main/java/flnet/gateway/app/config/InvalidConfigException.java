package flnet.gateway.app.config;

import java.util.List;

/** A configuration cannot be used. The message is {@link #errors}, one to a line. */
public final class InvalidConfigException extends Exception {
  private final List<String> errors;

  InvalidConfigException(List<String> errors) {
    super(String.join("\n", errors), null, false, false);
    this.errors = List.copyOf(errors);
  }

  /**
   * Returns the errors, at least one, each as {@code file:line: what is wrong, and the fix}. After
   * 1,000 of them, a last line gives the number of the rest.
   */
  public List<String> errors() {
    return errors;
  }
}
