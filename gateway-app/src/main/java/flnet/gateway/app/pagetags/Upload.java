package flnet.gateway.app.pagetags;

import flnet.gateway.app.config.TagOrigins;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import flnet.gateway.app.taglist.PageLists;
import flnet.gateway.core.Internal;
import flnet.gateway.core.tag.Tag;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A workbook or a CSV file that was sent to the page.
 *
 * @param file where its content has been put
 * @param name what the user calls it
 * @param sheet the name of a workbook's sheet, if the user has chosen one
 * @param plc the PLC of the addresses that name none; empty if there is none
 * @param replacing whether the page's tags that the list lacks are removed
 */
@Internal
public record Upload(
    Path file, String name, @Nullable String sheet, String plc, boolean replacing) {
  /**
   * A workbook's shared texts and two of its sheets are held at once, and so take half of what is
   * free.
   */
  private static final int SHARES_OF_FREE_HEAP = 6;

  /** An import's messages name options of its command, for which the page has fields. */
  private static final Map<String, String> IN_THE_PAGES_WORDS =
      Map.of(
          "give --sheet with one of",
          "choose one of the sheets",
          "remove --sheet",
          "choose none",
          "give --plc NAME",
          "choose the PLC",
          "with --plc",
          "and choose the PLC");

  /**
   * Returns the page's tags with the list's put in, or throws {@link EditException}. A row that
   * repeats a tag of the configuration is passed over, so that a download can be uploaded again.
   */
  public Draft draftOn(Revision present) {
    TagOrigins origins = present.origins();
    Problems problems = new Problems();
    List<String> notes = new ArrayList<>();
    List<Tag> listed = read(origins, notes, problems);
    if (problems.hasErrors()) {
      throw EditException.invalid(reworded(problems.errorEntries()), problems.errorCount());
    }
    if (listed.isEmpty()) {
      throw EditException.invalid(
          Problem.of(
              "there is no tag below the header; check that it is the right sheet, and the right PLC"));
    }
    Map<List<String>, Tag> tags = new LinkedHashMap<>();
    if (!replacing) {
      origins.ofPage().forEach(tag -> tags.put(tag.path(), tag));
    }
    listed.stream().filter(present::isOwn).forEach(tag -> tags.put(tag.path(), tag));
    return present.draft(
        "upload", name, List.copyOf(tags.values()), reworded(problems.warningEntries()), notes);
  }

  /** Returns the names of the sheets, or none if this is no workbook. */
  public List<String> sheets() {
    return PageLists.sheets(file, Headroom.freeBytes() / SHARES_OF_FREE_HEAP);
  }

  private List<Tag> read(TagOrigins origins, List<String> notes, Problems problems) {
    if (!plc.isEmpty() && !origins.plcs().knows(plc)) {
      throw EditException.invalid(
          Problem.of("there is no PLC " + Problems.quote(plc) + "; " + origins.plcs().advice(plc)));
    }
    Headroom.requireFor(file.toFile().length(), origins.all());
    try {
      return PageLists.read(
          file,
          sheet,
          plc,
          origins.scopeBeside(origins.kept()).telling(new Headroom()::add),
          Headroom.freeBytes() / SHARES_OF_FREE_HEAP,
          notes::add,
          problems);
    } catch (UnreadableException e) {
      problems.error(e);
      return List.of();
    }
  }

  private List<Problem> reworded(List<Problems.Entry> entries) {
    List<Problem> problems = new ArrayList<>();
    for (Problems.Entry entry : entries) {
      String message = entry.message().replace(file.toString(), name);
      for (Map.Entry<String, String> words : IN_THE_PAGES_WORDS.entrySet()) {
        message = message.replace(words.getKey(), words.getValue());
      }
      problems.add(Problem.of(new Problems.Entry(entry.place(), message)));
    }
    return problems;
  }
}
