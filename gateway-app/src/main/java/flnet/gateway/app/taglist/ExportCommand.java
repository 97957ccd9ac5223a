package flnet.gateway.app.taglist;

import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.config.ConfigOption;
import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.app.config.PageFile;
import flnet.gateway.app.file.FilePaths;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.core.tag.TagMap;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code tags export} command. */
@Command(name = "export", description = "Writes a network's tags as CSV or as a workbook.")
final class ExportCommand implements Runnable {
  private static final Set<String> OTHER_EXTENSIONS =
      Set.of(".xls", ".xlsm", ".xlsb", ".ods", ".conf");

  @Mixin private ConfigOption config;

  @Option(
      names = "--network",
      paramLabel = "NAME",
      description = "Which network, if there are several.")
  private @Nullable String network;

  @Option(
      names = "--absolute",
      description = "Gives area, word, bit, node and word-block in place of at.")
  private boolean absolute;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "The file to write in place of standard output: a workbook if its name ends in .xlsx, or CSV if it ends in .csv. It is replaced whole, and only on success.")
  private @Nullable Path output;

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    if (output != null
        && (OTHER_EXTENSIONS.contains(FilePaths.extension(output))
            || FilePaths.isSame(output, config.file()))) {
      throw CommandException.badInput(
          "An export cannot be written as "
              + output
              + ". Give --output a name that ends in .xlsx or .csv.");
    }
    Map<String, TagMap> networks = new LinkedHashMap<>();
    GatewayConfig loaded = config.load();
    loaded.warnings().stream()
        .filter(PageFile::tellsOfTagsLeftOut)
        .forEach(spec.commandLine().getErr()::println);
    loaded.networks().forEach(each -> networks.put(each.name(), each.tags()));
    ExportTable table = ExportTable.of(TagsCommand.network(networks, network), absolute);
    if (output != null && FilePaths.extension(output).equals(".xlsx")) {
      WholeFile.replace(output, out -> XlsxExport.write(table, out));
    } else {
      TagsCommand.write(output, out -> CsvExport.write(table, out));
    }
    if (output != null) {
      spec.commandLine().getErr().println(TagsCommand.wrote(table.tags().size(), output));
    }
  }
}
