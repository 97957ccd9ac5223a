package flnet.gateway.app.config;

import flnet.gateway.app.file.FilePaths;
import flnet.gateway.core.Internal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files that a configuration was read from, as they were at that time.
 *
 * @param stamps each file's time and size
 */
@Internal
public record Sources(Path main, Map<Path, List<Long>> stamps) {
  /** The sources of a configuration that a program made. They never change. */
  static final Sources NONE = new Sources(Path.of(""), Map.of());

  static Sources of(Path main, Set<Path> included) {
    return new Sources(
        main,
        Stream.concat(Stream.of(main), included.stream())
            .distinct()
            .collect(Collectors.toMap(file -> file, Sources::stamp)));
  }

  public boolean haveChanged() {
    return stamps.entrySet().stream()
        .anyMatch(file -> !file.getValue().equals(stamp(file.getKey())));
  }

  /** Returns the present size of the files, in bytes. */
  public long size() {
    return stamps.keySet().stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /**
   * Reads the files as they are now, and returns the errors that a text would have as a network's
   * {@link PageFile}. The errors of the other files are left out.
   */
  public Set<String> errorsOfPage(String network, String text) {
    return ConfigLoader.errorsOfPage(main, network, text);
  }

  boolean includes(Path file) {
    return stamps.keySet().stream().anyMatch(other -> FilePaths.isSame(other, file));
  }

  private static List<Long> stamp(Path file) {
    return List.of(file.toFile().lastModified(), file.toFile().length());
  }
}
