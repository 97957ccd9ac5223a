package flnet.gateway.app.taglist;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.TagScope;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.file.FilePaths;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code tags import} command. */
@Command(name = "import", description = "Turns a tag list into the body of a tags block.")
final class ImportCommand implements Runnable {
  private static final Set<String> SHEET_EXTENSIONS = Set.of(".csv", ".xlsx", ".xlsm", ".xls");

  @Parameters(
      paramLabel = "FILE",
      description =
          "A workbook (.xlsx), a CSV file, or an export of Kepware, GX Works or CX-Programmer.")
  private Path file;

  @Option(
      names = "--plc",
      paramLabel = "NAME",
      description =
          "The PLC of the addresses that name none, as plcs in the configuration calls it.")
  private String plc = "";

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "The configuration with the PLCs. With it, addresses are checked, and a column R/W makes tags writable. It has no default here.")
  private @Nullable Path config;

  @Option(
      names = "--network",
      paramLabel = "NAME",
      description = "Which network of the configuration, if --plc does not tell.")
  private @Nullable String network;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "Which sheet of a workbook, if several have a header.")
  private @Nullable String sheet;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "The file to write in place of standard output. It is replaced whole, and only on success.")
  private @Nullable Path output;

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    if (output != null) {
      checkOutput(output);
    }
    Problems problems = new Problems();
    List<String> notes = new ArrayList<>();
    Imported imported = read(config == null ? null : scope(config), notes, problems);
    PrintWriter err = spec.commandLine().getErr();
    problems.warnings().forEach(err::println);
    notes.addAll(imported.notes());
    notes.forEach(err::println);
    int count = imported.tags().tags().size();
    if (count == 0) {
      String none =
          "there is no tag below the header; check that it is the right sheet, and the right PLC";
      if (output != null) {
        throw CommandException.badInput(file + ": " + none + ". " + output + " is left as it was.");
      }
      err.println(file + ": warning: " + none);
    }
    TagsCommand.write(output, out -> HoconWriter.write(imported.tags(), imported.untyped(), out));
    if (output != null) {
      err.println(TagsCommand.wrote(count, output));
    }
  }

  private Imported read(@Nullable TagScope scope, List<String> notes, Problems problems) {
    try {
      Imported imported =
          ListImport.read(
              ListFile.open(file, sheet, notes::add), scope, Spelling.trim(plc), problems);
      if (!problems.hasErrors()) {
        return imported;
      }
    } catch (UnreadableException e) {
      problems.error(e);
    }
    throw CommandException.badInput(problems.errors());
  }

  private TagScope scope(Path configFile) {
    Map<String, TagScope> scopes = ConfigOption.scopes(configFile);
    List<TagScope> withPlc =
        scopes.values().stream().filter(each -> each.plcs().knows(plc)).toList();
    TagScope scope =
        network == null && withPlc.size() == 1
            ? withPlc.get(0)
            : TagsCommand.network(scopes, network);
    if (!plc.isEmpty() && !scope.plcs().knows(plc)) {
      throw CommandException.badInput(
          "There is no PLC "
              + Problems.quote(plc)
              + " in "
              + configFile
              + "; "
              + scope.plcs().advice(plc));
    }
    return scope;
  }

  /**
   * Refuses a slip that would put the tags in the place of the list or of the whole configuration.
   */
  private void checkOutput(Path target) {
    if (FilePaths.isSame(target, file) || SHEET_EXTENSIONS.contains(FilePaths.extension(target))) {
      throw CommandException.badInput(
          "An import writes HOCON, and "
              + target
              + " is a tag list. Give --output a name such as tags.conf.");
    }
    if (config != null && FilePaths.isSame(target, config)) {
      throw CommandException.badInput(
          target
              + " is the configuration itself. Give --output a name such as tags.conf, and include that file: tags { include \"tags.conf\" }");
    }
  }
}
