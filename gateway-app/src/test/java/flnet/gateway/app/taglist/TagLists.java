package flnet.gateway.app.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.config.hocon.Block;
import flnet.gateway.app.config.hocon.Hocon;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;

/** Checks that tags survive being written out, for the fuzz targets. */
public final class TagLists {
  private TagLists() {}

  /**
   * What {@code tags export --absolute} and {@code tags import} print for these tags means the same
   * tags. Those that are polled alone are left out, since only their PLC's block says so.
   */
  public static void assertSurviveExportAndImport(TagMap all, Path folder) throws IOException {
    TagMap tags =
        new TagMap(
            all.tags().stream()
                .filter(
                    tag -> !(tag.address() instanceof Address.Block block && block.polledAlone()))
                .map(tag -> tag.withAt(""))
                .toList());
    Problems problems = new Problems();
    StringWriter csv = new StringWriter();
    CsvExport.write(ExportTable.of(tags, false), csv);
    TagMap imported = TagLists.read(printed(csv).substring(1), "export.csv", problems);
    assertThat(problems.errors()).as("%s", csv).isEmpty();
    assertThat(imported.tags()).as("%s", csv).isEqualTo(tags.tags());

    StringWriter hocon = new StringWriter();
    HoconWriter.write(tags, Set.of(), hocon);
    Block root = Hocon.read(printed(hocon), folder.resolve("import.conf"), problems);
    assertThat(problems.errors()).as("%s", hocon).isEmpty();
    for (Tag tag : tags.tags()) {
      Block keys = root;
      for (String name : tag.path()) {
        keys = (Block) keys.get(name).value();
      }
      assertThat(TagReader.read(tag.path(), keys, new Place("import.conf", 1), problems))
          .as("%s", hocon)
          .contains(tag);
    }
  }

  /** The commands print UTF-8, which has no way to write half of a surrogate pair. */
  private static String printed(StringWriter text) {
    return new String(text.toString().getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
  }

  /** Imports a text with no configuration and no PLC. */
  static TagMap read(String text, String file, Problems problems) {
    return ListImport.read(ListFile.ofText(text, file), null, "", problems).tags();
  }
}
