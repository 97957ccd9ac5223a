package flnet.gateway.app.config.hocon;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value that cannot be known until every file has been read. {@link Resolver} works it out. */
abstract sealed class Deferred implements Value {
  @Nullable Value result;
  boolean underWay;

  /** Text with substitutions in it. */
  static final class Reference extends Deferred {
    final Expression expression;

    /** The key under which the file was included. Substitutions look there before the root. */
    final List<String> scope;

    Reference(Expression expression, List<String> scope) {
      this.expression = expression;
      this.scope = scope;
    }
  }

  /** One value set after another: two blocks merge, and otherwise the later one wins. */
  static final class Overlay extends Deferred {
    final Value under;
    final Value over;

    /** Whether {@code over} comes from a substitution, so {@link Block#afresh} is ignored. */
    final boolean substituted;

    Overlay(Value under, Value over, boolean substituted) {
      this.substituted = substituted;
      this.under = under;
      this.over = over;
    }
  }
}
