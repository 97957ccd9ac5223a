package flnet.gateway.mqtt.settings;

import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Which tags are published.
 *
 * @param paths each a network's name, and after it perhaps the path of a folder or a tag. With no
 *     paths at all, every tag is published.
 */
@Internal
public record Selection(Set<List<String>> paths) {
  public static final Selection ALL = new Selection(Set.of());

  public boolean includesNetwork(String network) {
    return paths.isEmpty() || paths.stream().anyMatch(path -> path.get(0).equals(network));
  }

  public boolean includes(String network, Tag tag) {
    if (paths.isEmpty()) {
      return true;
    }
    List<String> path = new ArrayList<>(List.of(network));
    for (String name : tag.path()) {
      if (paths.contains(path)) {
        return true;
      }
      path.add(name);
    }
    return paths.contains(path);
  }
}
