package flnet.gateway.opcua.space.tree;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.opcua.space.model.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code Tags}, or a folder in it, as the tag map has it now. */
record TagFolder(TagService service, List<String> path) implements Folder {
  @Override
  public String name() {
    return path.isEmpty() ? "Tags" : path.get(path.size() - 1);
  }

  @Override
  public String description() {
    return path.isEmpty() ? "The configured tags" : "The tags of " + String.join("/", path);
  }

  @Override
  public Stream<Entry> listed() {
    TagMap tags = service.tags();
    TagMap.Folder folder = path.isEmpty() ? tags.root() : tags.folder(String.join("/", path));
    return folder == null ? Stream.empty() : folder.children().stream().map(this::entry);
  }

  @Override
  public @Nullable Entry child(String name) {
    TagMap tags = service.tags();
    List<String> inner = new ArrayList<>(path);
    inner.add(name);
    Tag tag = tags.tag(inner);
    Object child = tag != null ? tag : tags.folder(String.join("/", inner));
    return child == null ? null : entry(child);
  }

  private Entry entry(Object child) {
    return child instanceof Tag tag
        ? new TagVariable(service, tag)
        : new TagFolder(service, ((TagMap.Folder) child).path());
  }
}
