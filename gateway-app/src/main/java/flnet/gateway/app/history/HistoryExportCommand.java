package flnet.gateway.app.history;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.service.DataFolder;
import flnet.gateway.core.history.Archive;
import flnet.gateway.core.history.History;
import flnet.gateway.core.history.HistoryException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code history export} command. */
@Command(
    name = "export",
    description = {
      "Writes every recorded change of some tags as CSV, in the order of their times.",
      "The gateway may be running or stopped."
    })
final class HistoryExportCommand implements Runnable {
  @Mixin private ConfigOption config;

  @Option(
      names = "--tag",
      required = true,
      arity = "1..*",
      paramLabel = "PATH",
      description =
          "A tag or a folder, such as line1/Tags/Press/Force. With one network, Press/Force will do.")
  private List<String> tags;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "The first time, such as \"2026-12-24 08:30\" in this machine's zone, or how long ago, such as 2h. Default: the start.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The first time that is left out. Default: none.")
  private @Nullable String to;

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    Clock clock = Clock.system(ZoneId.systemDefault());
    long fromMicros = from == null ? 0 : micros(Times.parse("--from", from, clock));
    long toMicros = to == null ? Long.MAX_VALUE : micros(Times.parse("--to", to, clock));
    if (fromMicros >= toMicros) {
      throw CommandException.badInput("--from must be earlier than --to.");
    }
    GatewayConfig loaded = config.load();
    Path folder = loaded.dataDir().resolve(DataFolder.HISTORY);
    PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    try (Archive archive = new Archive(folder, micros(clock.instant()))) {
      List<String> known = known(archive, loaded);
      List<String> paths =
          tags.stream().flatMap(name -> find(name, known, loaded).stream()).distinct().toList();
      if (HistoryCsv.write(
              archive, paths, fromMicros, toMicros, clock.getZone(), out, out::checkError)
          == 0) {
        spec.commandLine()
            .getErr()
            .println(
                "Nothing was recorded of these tags in that time. A tag is recorded only when it changes.");
      }
    } catch (HistoryException e) {
      throw CommandException.failure(
          "Cannot read the history in "
              + folder
              + ": "
              + e.getMessage()
              + "."
              + (Files.isWritable(folder)
                  ? ""
                  : " Run this command as the gateway's user, or with sudo."));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    StandardOutput.finish(out);
  }

  /** Returns the paths that have been recorded, and those that are to be. */
  private static List<String> known(Archive archive, GatewayConfig config) {
    Stream<String> configured =
        config.networks().stream()
            .flatMap(
                network ->
                    network.tags().tags().stream()
                        .filter(tag -> tag.history() != null)
                        .map(tag -> History.pathOf(network.name(), tag)));
    return Stream.concat(configured, archive.paths().stream()).distinct().toList();
  }

  private static List<String> find(String name, List<String> known, GatewayConfig config) {
    String given = Spelling.composed(name).replaceFirst("^ns=2;s=", "").replaceFirst("/$", "");
    List<String> readings = new ArrayList<>(List.of(given));
    if (config.networks().size() == 1) {
      readings.add(config.networks().get(0).name() + "/Tags/" + given);
    }
    for (String reading : readings) {
      List<String> found =
          known.stream()
              .filter(path -> path.equals(reading) || path.startsWith(reading + "/"))
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    String fix =
        known.isEmpty()
            ? "No tag has one yet: give it history = true, and reload."
            : "Name a tag that has history = true, like "
                + known.stream()
                    .filter(path -> path.endsWith("/" + given))
                    .findFirst()
                    .or(() -> Spelling.nearest(readings.get(readings.size() - 1), known))
                    .orElse(known.get(0))
                + ".";
    throw CommandException.badInput("There is no history of " + Problems.quote(name) + ". " + fix);
  }

  private static long micros(Instant time) {
    return time.getEpochSecond() * 1_000_000 + (time.getNano() + 999) / 1000;
  }
}
