package flnet.gateway.app.pagetags;

import flnet.gateway.core.Internal;
import java.util.List;

/**
 * A change of the page's tags was refused, and nothing was changed. The message is for the user.
 */
@Internal
public final class EditException extends RuntimeException {
  /** Why a change was refused. */
  public enum Kind {
    /** The change has errors. */
    INVALID,
    /** The change was made on tags that have changed since. */
    OUTDATED,
    /** The disk or the heap has no room for it. */
    NO_ROOM
  }

  private final Kind kind;
  private final List<Problem> problems;

  EditException(Kind kind, String message) {
    this(kind, message, List.of());
  }

  private EditException(Kind kind, String message, List<Problem> problems) {
    super(message, null, false, false);
    this.kind = kind;
    this.problems = problems;
  }

  /** Makes the refusal for these errors, which are the first of {@code count}. */
  static EditException invalid(List<Problem> errors, int count) {
    return new EditException(
        Kind.INVALID, "Nothing was changed. Errors to correct: " + count + ".", errors);
  }

  static EditException invalid(Problem error) {
    return invalid(List.of(error), 1);
  }

  public Kind kind() {
    return kind;
  }

  public List<Problem> problems() {
    return problems;
  }
}
