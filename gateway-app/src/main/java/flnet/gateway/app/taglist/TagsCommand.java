package flnet.gateway.app.taglist;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.NetworkConfig;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.TextFile;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.TagMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code tags} commands. They write UTF-8 to standard output, whatever the locale. */
@Command(name = "tags", description = "Turns a spreadsheet into tags, and tags into a spreadsheet.")
@Internal
public final class TagsCommand {
  @Spec private CommandSpec spec;

  private interface Layout {
    void write(TagMap tags, Writer out) throws IOException;
  }

  @Command(name = "import", description = "Prints a CSV tag list as the body of a tags block.")
  void importList(
      @Parameters(
              paramLabel = "FILE.csv",
              description = "A column for the name, and one for each tag key.")
          Path file) {
    Problems problems = new Problems();
    TagMap tags = TagMap.EMPTY;
    try {
      tags = CsvImport.read(TextFile.read(file), file.toString(), problems);
    } catch (UnreadableException e) {
      problems.error(e);
    }
    if (problems.hasErrors()) {
      throw CommandException.badInput(String.join(System.lineSeparator(), problems.errors()));
    }
    problems.warnings().forEach(spec.commandLine().getErr()::println);
    print(tags, HoconWriter::write);
  }

  @Command(name = "export", description = "Prints a network's tags as CSV.")
  void exportList(
      @Mixin ConfigOption config,
      @Option(
              names = "--network",
              paramLabel = "NAME",
              description = "Which network, if there are several.")
          @Nullable String name) {
    print(network(config.load(), name).tags(), CsvExport::write);
  }

  private static NetworkConfig network(GatewayConfig config, @Nullable String name) {
    if (name == null && config.networks().size() == 1) {
      return config.networks().get(0);
    }
    String names =
        config.networks().stream().map(NetworkConfig::name).collect(Collectors.joining(", "));
    String why =
        name == null ? "There are several networks" : "There is no network " + Problems.quote(name);
    return Optional.ofNullable(name)
        .flatMap(config::network)
        .orElseThrow(
            () -> CommandException.badInput(why + ". Give --network with one of: " + names));
  }

  private static void print(TagMap tags, Layout layout) {
    PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    try {
      layout.write(tags, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    StandardOutput.finish(out);
  }
}
