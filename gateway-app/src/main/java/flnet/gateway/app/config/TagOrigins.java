package flnet.gateway.app.config;

import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.plc.Plcs;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.Internal;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.slave.SlaveMap;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.WordRange;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A network's tags by where they come from: the configuration, which is kept by hand, or the page's
 * own file. It also knows the settings that further tags are checked against. It is immutable.
 */
@Internal
public final class TagOrigins {
  private final Supplier<TagScope> scopes;
  private final Sources sources;
  private final TagMap kept;
  private final List<Tag> ofPage;
  private final TagMap all;
  private final String pageDigest;

  /**
   * Makes the origins of a network whose page has no file. {@code scopes} makes a new scope at each
   * call.
   */
  TagOrigins(Supplier<TagScope> scopes, Sources sources, TagMap kept) {
    this(scopes, sources, kept, List.of(), "");
  }

  private TagOrigins(
      Supplier<TagScope> scopes, Sources sources, TagMap kept, List<Tag> ofPage, String pageText) {
    this.sources = sources;
    this.scopes = scopes;
    this.kept = kept;
    this.ofPage = ofPage;
    all =
        ofPage.isEmpty()
            ? kept
            : new TagMap(Stream.concat(kept.tags().stream(), ofPage.stream()).toList());
    pageDigest = digest(pageText);
  }

  /** Returns the origins of tags that a program made. Their network has no PLCs. */
  static TagOrigins of(NodeSettings node, TagMap tags) {
    Map<Area, WordRange> areas = Map.of(Area.ONE, node.area1(), Area.TWO, node.area2());
    return new TagOrigins(
        () ->
            new TagScope(
                Plcs.NONE.with(node.slaves(), Set.of()),
                new TagPlacement(
                    node.node(),
                    node.monitor(),
                    areas,
                    SlaveMap.of(node.slaves()),
                    node.reserved())),
        Sources.NONE,
        tags);
  }

  /** Returns every tag, the configuration's first. */
  public TagMap all() {
    return all;
  }

  /** Returns the tags of the configuration. */
  public TagMap kept() {
    return kept;
  }

  /** Returns the tags that only the page's file has. */
  public List<Tag> ofPage() {
    return ofPage;
  }

  public Sources sources() {
    return sources;
  }

  public Plcs plcs() {
    return scopes.get().plcs();
  }

  /** Returns a scope that checks a list against the network's settings and these other tags. */
  public TagScope scopeBeside(TagMap others) {
    return scopes.get().beside(others);
  }

  /** Returns whether the page's tags were read from this text, which is empty for no file. */
  public boolean isReadFrom(String pageText) {
    return pageDigest.equals(digest(pageText));
  }

  /**
   * Reads a text as the page's file. The result has its tags in place of the page's present ones,
   * and is of use only if no error was reported.
   *
   * @throws UnreadableException if the structure is unclear, or past a limit
   */
  public TagOrigins withPage(String text, Path file, Problems problems) {
    Place place = new Place(file.toString(), 0);
    PageFile.checkVersion(text, place);
    List<Tag> read =
        TagTree.read(Hocon.read(text, file, problems), place, scopeBeside(kept), problems).tags();
    List<Tag> own = read.stream().filter(tag -> !kept.contains(tag)).toList();
    if (own.size() < read.size()) {
      problems.warning(
          place,
          "the configuration has "
              + (read.size() - own.size())
              + " of the page's tags too, so the page can no longer change them; its next change drops them from its file");
    }
    TagReader.checkCount(kept.tags().size() + own.size(), place);
    return new TagOrigins(scopes, sources, kept, own, text);
  }

  private static String digest(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no SHA-256", e);
    }
  }
}
