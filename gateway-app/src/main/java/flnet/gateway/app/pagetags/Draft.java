package flnet.gateway.app.pagetags;

import flnet.gateway.app.taglist.PageLists;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;

/**
 * The page's tags as a change would leave them. They are held as text, which takes less memory
 * while a draft waits for its confirmation.
 *
 * @param revision the revision that the change was made on
 * @param action the {@link Version#action} of the file that it would make
 * @param body the tags in HOCON
 * @param notes what an import skipped or made writable, a sentence each
 */
@Internal
public record Draft(
    String revision,
    String action,
    String subject,
    String body,
    int tags,
    List<Problem> warnings,
    List<String> notes) {
  /**
   * The page's file is no longer than this, so that it stays within a configuration file's 64 MiB.
   */
  private static final int MAX_CHARACTERS = 20_000_000;

  /** Writes tags as a draft's body. */
  static String bodyOf(List<Tag> tags) {
    tags.forEach(new Headroom()::add);
    StringBuilder body = new StringBuilder();
    Writer bounded =
        new Writer() {
          @Override
          public void write(char[] characters, int offset, int length) {
            if (body.append(characters, offset, length).length() > MAX_CHARACTERS) {
              throw EditException.invalid(
                  Problem.of(
                      "the page's tags would have more than 20 million characters; keep some in the configuration"));
            }
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    try {
      PageLists.writeHocon(new TagMap(tags), bounded);
    } catch (IllegalArgumentException e) {
      throw EditException.invalid(Problem.of(e.getMessage() + "; rename one"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return body.toString();
  }
}
