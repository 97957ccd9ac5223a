package flnet.gateway.app.config;

import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagMap;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The file in which the page keeps a network's tags: {@code page-tags/<network>.conf} in the data
 * folder. Every configuration includes it without naming it, since the data folder is the only one
 * that the installed service may write. Version 1 is the body of a {@code tags} block below {@link
 * #FIRST_LINE}.
 */
@Internal
public final class PageFile {
  public static final String FOLDER = "page-tags";
  public static final String FIRST_LINE = "# flnet-gateway page tags 1";
  private static final String LEFT_OUT = "tags that were made on the page are left out";
  private static final Pattern VERSIONED = Pattern.compile("# flnet-gateway page tags \\d+");

  private final Path dataDir;
  private final Sources sources;
  private final Problems problems;

  /** Makes the reader for the configuration from these files. */
  PageFile(Path dataDir, Sources sources, Problems problems) {
    this.dataDir = dataDir;
    this.sources = sources;
    this.problems = problems;
  }

  public static Path of(Path dataDir, String network) {
    return dataDir.resolve(FOLDER).resolve(FilePaths.nameFor(network) + ".conf");
  }

  /**
   * Refuses a file of a later version. One whose first line was removed by hand is read as version
   * 1.
   */
  static void checkVersion(String text, Place place) {
    Matcher line = VERSIONED.matcher(text);
    if (line.lookingAt() && !line.group().equals(FIRST_LINE)) {
      throw new UnreadableException(
          place, "a newer flnet-gateway wrote this file; use that version, or move the file away");
    }
  }

  /** Returns whether one of a configuration's warnings says that tags of the page were not read. */
  public static boolean tellsOfTagsLeftOut(String warning) {
    return warning.contains(LEFT_OUT);
  }

  /** Adds the page's tags, if it has any, to those that a network has in the configuration. */
  TagOrigins addTo(TagMap kept, Supplier<TagScope> scopes, String network) {
    TagOrigins origins = new TagOrigins(scopes, sources, kept);
    Path file;
    try {
      file = of(dataDir, network);
    } catch (InvalidPathException e) {
      // This machine's file names cannot hold the network's name, so the page has stored nothing.
      return origins;
    }
    if (!Files.exists(file)) {
      return origins;
    }
    if (sources.includes(file)) {
      problems.error(
          new Place(file.toString(), 0),
          "this is the page's file, which is included without being named; remove the include that names it");
      return origins;
    }
    return origins.withPage(TextFile.read(file), file, problems);
  }

  /**
   * Warns of tags of the page that are left out, because of their network's name or this user's
   * rights.
   */
  void warnOfUnread(Set<String> networks) {
    Path folder = dataDir.resolve(FOLDER);
    Set<String> used =
        networks.stream()
            .map(name -> FilePaths.nameFor(name) + ".conf")
            .collect(Collectors.toSet());
    try (Stream<Path> files = Files.list(folder)) {
      files
          .filter(file -> FilePaths.extension(file).equals(".conf"))
          .filter(file -> !used.contains(String.valueOf(file.getFileName())))
          .sorted()
          .forEach(
              file ->
                  problems.warning(
                      new Place(file.toString(), 0),
                      "no network has this file's name, so its "
                          + LEFT_OUT
                          + "; give the file its network's new name, or delete it"));
    } catch (AccessDeniedException e) {
      problems.warning(
          new Place(dataDir.toString(), 0),
          "this user may not look into the data folder, so any "
              + LEFT_OUT
              + "; run the command with sudo, or as an administrator");
    } catch (IOException e) {
      return; // The page has made no folder.
    }
  }
}
