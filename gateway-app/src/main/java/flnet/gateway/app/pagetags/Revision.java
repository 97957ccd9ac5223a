package flnet.gateway.app.pagetags;

import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * A network's tags between two changes.
 *
 * @param id a text that no other revision has. A change names the one that it was made on.
 */
@Internal
public record Revision(String id, TagOrigins origins) {
  static Revision of(TagOrigins origins) {
    return new Revision(UUID.randomUUID().toString(), origins);
  }

  /** Returns whether a tag is the page's own, and so may be changed on it. */
  public boolean isOwn(Tag tag) {
    return origins.kept().tag(tag.path()) == null;
  }

  /** Returns the page's tags without one, or throws {@link EditException}. */
  public Draft without(String path) {
    List<Tag> tags = new ArrayList<>(origins.ofPage());
    tags.remove(ownTag(path));
    return draft("remove", path, tags, List.of(), List.of());
  }

  Tag ownTag(String path) {
    Tag tag = origins.all().tag(path);
    if (tag == null || !isOwn(tag)) {
      throw new EditException(
          EditException.Kind.INVALID,
          tag == null
              ? "There is no tag " + Problems.quote(path) + ". Check its name."
              : "The tag "
                  + Problems.quote(path)
                  + " is in the configuration, which the page never rewrites. Change it there, and reload.");
    }
    return tag;
  }

  Draft draft(
      String action, String subject, List<Tag> tags, List<Problem> warnings, List<String> notes) {
    return new Draft(id, action, subject, Draft.bodyOf(tags), tags.size(), warnings, notes);
  }
}
