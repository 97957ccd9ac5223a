package flnet.gateway.app.config.hocon;

import flnet.gateway.core.Internal;
import java.util.List;

/** What a key is set to. A tree that {@link Hocon} returns has only the public kinds. */
@Internal
public sealed interface Value permits Block, Value.Text, Value.Items, Value.Missing, Deferred {
  /** A string, a number or a boolean, as it was written. */
  record Text(String text) implements Value {}

  /** A list of plain values. */
  record Items(List<String> texts) implements Value {}

  /** No value. */
  enum Missing implements Value {
    /** The value has an error, which has been reported. */
    BROKEN,
    /** It is set to null, which restores the default. */
    NULL,
    /** An optional substitution found nothing, so an earlier value stands. */
    UNDEFINED
  }
}
