package flnet.gateway.app.pagetags;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.config.TagScope;
import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Value;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One tag as the page's form or a script gives it.
 *
 * @param path its folders and its name, with slashes between them
 * @param keys its keys, as in the configuration
 * @param replaces the path of the page's tag that it takes the place of; null for a new tag
 */
@Internal
public record TagForm(String path, JsonObject keys, @Nullable String replaces) {
  private static final Place FORM = new Place("", 0);

  /**
   * Returns the tag, checked against the network's settings alone, or throws {@link EditException}.
   */
  public Tag tagIn(TagOrigins origins) {
    return read(origins.scopeBeside(TagMap.EMPTY), new Problems());
  }

  /**
   * Returns the page's tags with this one added or put in place, or throws {@link EditException}.
   */
  public Draft draftOn(Revision present) {
    TagOrigins origins = present.origins();
    Tag old = replaces == null ? null : present.ownTag(replaces);
    Headroom.requireFor(0, origins.all());
    TagMap others =
        new TagMap(origins.all().tags().stream().filter(tag -> !tag.equals(old)).toList());
    if (others.clashesWith(names())) {
      throw EditException.invalid(
          new Problem(
              0,
              "name",
              "the name "
                  + Problems.quote(String.join("/", names()))
                  + " is in use by another tag or a folder, or lies below a tag; choose another"));
    }
    Problems problems = new Problems();
    Tag tag = read(origins.scopeBeside(others), problems);
    List<Tag> tags = new ArrayList<>(origins.ofPage());
    if (old == null) {
      tags.add(tag);
    } else {
      tags.set(tags.indexOf(old), tag);
    }
    return present.draft(
        "save",
        tag.pathText(),
        tags,
        problems.warningEntries().stream().map(Problem::of).toList(),
        List.of());
  }

  private List<String> names() {
    return Arrays.stream(path.split("/", -1))
        .map(name -> Spelling.composed(Spelling.trim(name)))
        .toList();
  }

  private Tag read(TagScope scope, Problems problems) {
    Optional<Tag> tag = scope.read(names(), block(keys, ""), false, FORM, problems);
    scope.finish(problems);
    if (problems.hasErrors()) {
      throw EditException.invalid(
          problems.errorEntries().stream().map(Problem::of).toList(), problems.errorCount());
    }
    return tag.orElseThrow();
  }

  /** Makes a block whose places name the keys, so that the page can mark the field of an error. */
  private static Block block(JsonObject keys, String outer) {
    Block block = new Block();
    keys.asMap()
        .forEach(
            (key, json) -> block.put(key, value(json, outer + key), new Place("", 0, outer + key)));
    return block;
  }

  private static Value value(JsonElement json, String key) {
    if (json instanceof JsonObject inner) {
      return block(inner, key + ".");
    }
    if (json instanceof JsonArray items) {
      if (!items.asList().stream().allMatch(JsonElement::isJsonPrimitive)) {
        throw EditException.invalid(
            new Problem(0, key, "a list may hold only plain values; remove what is nested in it"));
      }
      return new Value.Items(items.asList().stream().map(JsonElement::getAsString).toList());
    }
    return json.isJsonNull() ? Value.Missing.NULL : new Value.Text(json.getAsString());
  }
}
