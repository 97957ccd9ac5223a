package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.pagetags.Revision;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.web.http.Request;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.app.web.route.RefusalException;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.opcua.space.model.Names;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The running networks, as a request names them. */
final class Networks {
  /** A tag, with its network and the revision that it was found in. */
  record Found(TagEditor network, Revision revision, Tag tag) {}

  private static final String TAGS = "/Tags/";

  private final List<TagEditor> all;

  Networks(List<TagEditor> all) {
    this.all = all;
  }

  /**
   * Returns the network of the argument {@code network}, which may be left out if there is only
   * one.
   */
  TagEditor of(Call call) {
    return chosen(call.argument("network"));
  }

  /** Returns the network as {@link #of} does, for a request whose body is no JSON. */
  TagEditor inUrl(Request request) {
    return chosen(request.parameter("network"));
  }

  private TagEditor chosen(String name) {
    return (name.isEmpty() && all.size() == 1 ? Optional.of(all.get(0)) : named(name))
        .orElseThrow(
            () ->
                RefusalException.notFound(
                    "There is no network "
                        + Problems.quote(name)
                        + ". Name one of: "
                        + all.stream().map(TagEditor::network).collect(Collectors.joining(", "))));
  }

  /** Finds a tag by a name such as {@code line1/Tags/Press/Force}, or by its NodeId. */
  Optional<Found> tag(String name) {
    String path = path(name);
    int split = path.indexOf(TAGS);
    return named(path.substring(0, Math.max(0, split)))
        .flatMap(
            network -> {
              Revision revision = network.present();
              return Optional.ofNullable(
                      revision.origins().all().tag(path.substring(split + TAGS.length())))
                  .map(tag -> new Found(network, revision, tag));
            });
  }

  /** Returns the NodeId of a name that {@link #tag} takes. */
  static String nodeId(String name) {
    return Names.id(path(name)).toParseableString();
  }

  static String nodeId(TagEditor network, String tagPath) {
    return nodeId(network.network() + TAGS + tagPath);
  }

  static String unknown(String name) {
    return "There is no tag " + Problems.quote(name) + ". Name one like line1/Tags/Press/Setpoint.";
  }

  /** Returns the network of a path such as {@code line1/Ring/Alarm}. */
  Optional<TagEditor> ofPath(String path) {
    return named(path.substring(0, Math.max(0, path.indexOf('/'))));
  }

  /** Returns the path in a name that is a path or a NodeId. */
  static String path(String name) {
    return name.replaceFirst("^ns=2;s=", "");
  }

  private Optional<TagEditor> named(String name) {
    return all.stream().filter(each -> each.network().equals(name)).findFirst();
  }
}
