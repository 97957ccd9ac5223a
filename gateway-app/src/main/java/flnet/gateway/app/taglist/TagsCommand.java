package flnet.gateway.app.taglist;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.Plural;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.core.Internal;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** The {@code tags} commands. They write UTF-8, whatever the locale. */
@Command(
    name = "tags",
    description =
        "Turns a spreadsheet or a PLC tool's export into tags, and tags into a spreadsheet.",
    subcommands = {ImportCommand.class, ExportCommand.class})
@Internal
public final class TagsCommand {
  /** Writes a command's text. */
  interface Text {
    void writeTo(Writer out) throws IOException;
  }

  /** Returns what belongs to the network with this name, or with no name to the only network. */
  static <T> T network(Map<String, T> networks, @Nullable String name) {
    if (name == null && networks.size() == 1) {
      return networks.values().iterator().next();
    }
    T chosen = name == null ? null : networks.get(name);
    if (chosen == null) {
      String why =
          name == null
              ? "There are several networks"
              : "There is no network " + Problems.quote(name);
      throw CommandException.badInput(
          why + ". Give --network with one of: " + String.join(", ", networks.keySet()));
    }
    return chosen;
  }

  /** Replaces a file with a text, or if there is no file, prints the text. */
  static void write(@Nullable Path file, Text text) {
    if (file != null) {
      WholeFile.replace(
          file,
          bytes -> {
            try (Writer out =
                new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8))) {
              text.writeTo(out);
            }
          });
      return;
    }
    PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    try {
      text.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    StandardOutput.finish(out);
  }

  static String wrote(int tags, Path file) {
    return "Wrote " + Plural.counted(tags, "tag") + " to " + file + ".";
  }
}
