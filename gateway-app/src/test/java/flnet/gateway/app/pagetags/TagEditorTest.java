package flnet.gateway.app.pagetags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import flnet.gateway.app.config.ConfigLoader;
import flnet.gateway.app.config.Configs;
import flnet.gateway.app.config.NetworkConfig;
import flnet.gateway.app.config.text.Spelling;
import flnet.gateway.app.taglist.PageLists;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.transport.Network;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes of the page's tags, on a network that is never started. */
class TagEditorTest {
  private static final String KEPT = "Press.Force { area = 2, word = 16, type = float32 }";

  @TempDir Path folder;
  private Path config;
  private Path file;
  private TagService service;
  private TagEditor editor;

  @BeforeEach
  void open() throws Exception {
    config =
        Files.writeString(folder.resolve("gateway.conf"), Configs.withTags(KEPT) + Configs.PLCS);
    file = folder.resolve("data/page-tags/line1.conf");
    NetworkConfig network = ConfigLoader.load(config).networks().get(0);
    service =
        new TagService(new Network(network.settings()), network.tags(), folder.resolve("retained"));
    service.start();
    editor = new TagEditor(service, network.origins(), folder.resolve("data"), this);
  }

  @AfterEach
  void closeAndCheckThatTheNextStartHasTheSameTags() throws Exception {
    service.network().close();
    service.close();
    assertThat(config).hasContent(Configs.withTags(KEPT) + Configs.PLCS);
    assertThat(ConfigLoader.load(config).networks().get(0).tags().tags())
        .isEqualTo(service.tags().tags());
  }

  @Test
  void addsEditsRenamesAndRemovesATag() {
    save("Press/A", "{at: 'Press:W100'}", null);
    save("B", "{area: 2, word: 1024, writable: true, range: [0, 9], initial: 3}", null);
    save(" Press / 新 ", "{at: 'Press:W102', type: int32}", "Press/A");
    assertThat(paths()).containsExactly("Press/Force", "Press/新", "B");

    editor.apply(editor.present().without("B"), "me");

    assertThat(paths()).containsExactly("Press/Force", "Press/新");
    assertThat(service.tags().tag("Press/新").addressText()).isEqualTo("Press:W102 = area 2 word 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<img src=x>",
        "a\"b",
        "${HOME}",
        "include",
        "a.b",
        "} x {",
        "#",
        "null",
        "C:\\new",
        "=1+1",
        "\uFFFD",
        "\uFEFFa",
        "at",
        "area",
        "a\u2028b"
      })
  void usersTextStaysText(String text) {
    JsonObject keys = JsonParser.parseString("{area: 2, word: 0}").getAsJsonObject();
    keys.addProperty("description", text + "\r\n" + text);

    editor.apply(new TagForm("F/" + text, keys, null).draftOn(editor.present()), "me");

    assertThat(service.tags().tags())
        .last()
        .returns(text + "\r\n" + text, Tag::description)
        .extracting(Tag::name)
        .isEqualTo(Spelling.trim(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Press/Force | {area: 2, word: 0} | name | is in use",
        "Press | {area: 2, word: 0} | name | is in use",
        "Press/Force/X | {area: 2, word: 0} | name | lies below a tag",
        "A | {area: 2, word: 9000} | word | use 0 to 8191",
        "A | {area: 2, word: 0, writable: true} | writable | lies outside",
        "A | {area: 2, word: 0, typ: bool} | typ | did you mean",
        "A | {area: 2, word: 0, range: [[1], 2]} | range | only plain values",
        "A | {area: 2, word: 0, write-via: {node: 0, word-block: 1}} | write-via.node | use 1 to 254",
        "A// | {area: 2, word: 0} | '' | is empty"
      })
  void namesTheFieldOfAnErrorAndStoresNothing(
      String name, String keys, String field, String message) {
    assertThat(refusal(() -> save(name, keys, null)).problems())
        .singleElement()
        .returns(field, Problem::column)
        .extracting(Problem::message)
        .asString()
        .contains(message);
    assertThat(file).doesNotExist();
  }

  @Test
  void neverChangesATagOfTheConfiguration() throws IOException {
    assertThat(refusal(() -> save("X", "{area: 2, word: 0}", "Press/Force")))
        .hasMessageContaining("never rewrites");
    assertThat(refusal(() -> editor.present().without("Press/Force")))
        .hasMessageContaining("never rewrites");
    Upload changing = upload("name,area,word\nA,2,0\nPress/Force,2,16\n", false);
    assertThat(refusal(() -> changing.draftOn(editor.present())).problems())
        .extracting(Problem::row)
        .containsExactly(3);
  }

  @Test
  void refusesADraftThatWasMadeBeforeAnotherChangeOrAReload() throws Exception {
    Draft first = form("A", "{area: 2, word: 0}", null).draftOn(editor.present());
    save("B", "{area: 2, word: 1}", null);
    assertThat(refusal(() -> editor.apply(first, "me")).kind())
        .isEqualTo(EditException.Kind.OUTDATED);

    Draft second = editor.present().without("B");
    editor.run(ConfigLoader.load(config).networks().get(0).origins());

    assertThat(refusal(() -> editor.apply(second, "me")).kind())
        .isEqualTo(EditException.Kind.OUTDATED);
  }

  @Test
  void doesNotOverwriteAnEditByHandThatHasNotBeenLoadedAndKeepsItAsAVersion() throws Exception {
    save("A", "{area: 2, word: 0}", null);
    Files.writeString(file, "Hand { area = 2, word = 5 } # mine\n", StandardOpenOption.APPEND);

    assertThat(refusal(() -> save("B", "{area: 2, word: 1}", null)))
        .hasMessageContaining("Reload the configuration first");
    editor.run(ConfigLoader.load(config).networks().get(0).origins());
    save("B", "{area: 2, word: 1}", null);

    assertThat(paths()).containsExactly("Press/Force", "A", "Hand", "B");
    assertThat(folder.resolve("data/page-tags/line1.conf.earlier/2.conf"))
        .content()
        .contains("# mine");
  }

  @Test
  void goesBackToAnyKeptVersionAndKeepsFifty() throws IOException {
    save("A", "{area: 2, word: 0}", null);
    editor.apply(editor.back(1), "you");
    assertThat(paths()).containsExactly("Press/Force");
    assertThat(editor.version()).returns("you", Version::user).returns("back", Version::action);

    IntStream.range(0, 55).forEach(i -> save("T" + i, "{area: 2, word: 0}", null));

    assertThat(editor.earlier()).hasSize(PageStore.MAX_EARLIER).containsKeys(8, 57);
    assertThat(editor.earlier().get(57))
        .returns("T53", Version::subject)
        .returns(54, Version::tags);
    assertThat(editor.preview(editor.back(8)).change().removed()).hasSize(50);
    assertThat(refusal(() -> editor.back(7))).hasMessageContaining("no longer kept");
  }

  @Test
  void aFailedStoreChangesNothing() throws IOException {
    save("A", "{area: 2, word: 0}", null);
    Path earlier = file.resolveSibling("line1.conf.earlier");
    Files.move(earlier, folder.resolve("away"));
    Files.createFile(earlier);

    assertThat(refusal(() -> save("B", "{area: 2, word: 1}", null)).kind())
        .isEqualTo(EditException.Kind.NO_ROOM);
    assertThat(paths()).containsExactly("Press/Force", "A");
  }

  @Test
  void anUploadAddsAndReplacesAndRemovesOnlyIfAsked() throws IOException {
    save("A", "{area: 2, word: 0}", null);
    save("B", "{area: 2, word: 1}", null);
    String list = "Name,Address\nB,W105\nC,W106\n";

    TagMap.Change merged = editor.preview(upload(list, false).draftOn(editor.present())).change();
    assertThat(List.of(merged.added(), merged.changed(), merged.removed()))
        .map(List::size)
        .containsExactly(1, 1, 0);
    assertThat(paths()).containsExactly("Press/Force", "A", "B");
    editor.apply(upload(list, true).draftOn(editor.present()), "me");

    assertThat(paths()).containsExactly("Press/Force", "B", "C");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDownloadUploadsWithNoDifference(boolean workbook) throws IOException {
    save("=Press/Part", "{at: 'Press:W100', type: string, length: 8, description: '=1+1'}", null);
    save(
        "Out",
        "{area: 2, word: 1024, count: 2, writable: true, retain: true, initial: [1, 2]}",
        null);
    Path list = folder.resolve("list");
    try (OutputStream out = Files.newOutputStream(list)) {
      if (workbook) {
        PageLists.writeWorkbook(service.tags(), out);
      } else {
        PageLists.writeCsv(service.tags(), out);
      }
    }

    TagEditor.Outcome outcome =
        editor.preview(new Upload(list, "tags", null, "", true).draftOn(editor.present()));

    assertThat(outcome.change().after().tags()).isEqualTo(service.tags().tags());
    assertThat(outcome.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name,area,word | no tag below the header",
        "name,area,word;Old/X,2,5 | Old is both a tag and a folder",
        "name,area,word,initial;New,2,1024,5 | both have initial, retain or revert-after",
        "%PDF-1.7 | this is a PDF file"
      })
  void refusesAnUploadThatDoesNotFitThePagesOtherTags(String list, String message)
      throws IOException {
    save("Old", "{area: 2, word: 1024, initial: 1}", null);
    Upload upload = upload(list.replace(';', '\n'), false);

    assertThat(refusal(() -> editor.preview(upload.draftOn(editor.present()))).problems())
        .singleElement()
        .extracting(Problem::message)
        .asString()
        .contains(message)
        .doesNotContain(folder.toString());
  }

  @Test
  void refusesASmallListWhoseDittosStandForGigabytes() throws IOException {
    String rows =
        IntStream.range(1, 50_000)
            .mapToObj(i -> "T" + i + ",W100,〃\n")
            .collect(Collectors.joining());
    Upload upload = upload("Name,Address,Unit\nT0,W100," + "x".repeat(90_000) + "\n" + rows, false);

    assertThat(refusal(() -> upload.draftOn(editor.present())).problems())
        .extracting(Problem::message)
        .anyMatch(text -> text.contains("64 million"));
  }

  @Test
  void refusesAListOfMoreFoldersThanTheHeapCouldHold() throws IOException {
    String rows =
        IntStream.range(0, 4000)
            .mapToObj(i -> i + "/deep".repeat(15) + ",2,1\n")
            .collect(Collectors.joining());
    Upload upload = upload("name,area,word\n" + rows, false);

    assertThat(refusal(() -> upload.draftOn(editor.present())).problems())
        .singleElement()
        .asString()
        .contains("50,000 folders");
  }

  @Test
  void refusesWhatWouldFailWithTheFilesOfTheNextStartButLetsThatBeMended() throws IOException {
    save("Old1", "{area: 2, word: 1024, writable: true}", null);
    save("Old2", "{area: 2, word: 1025, writable: true}", null);
    String before = Files.readString(config);
    Files.writeString(
        config,
        before
            .replace("start = 1024", "start = 2048")
            .replace(KEPT, KEPT + ", Hand { area = 2, word = 1 }"));

    assertThat(Map.of("New", "{area: 2, word: 1030, writable: true}", "Hand", "{area: 2, word: 2}"))
        .allSatisfy(
            (name, keys) ->
                assertThat(refusal(() -> save(name, keys, null)).problems())
                    .singleElement()
                    .asString()
                    .contains("the next start would fail: tag " + name));
    editor.apply(editor.present().without("Old1"), "me");

    assertThat(paths()).containsExactly("Press/Force", "Old2");
    Files.writeString(config, before);
  }

  private void save(String name, String keys, String replaces) {
    editor.apply(form(name, keys, replaces).draftOn(editor.present()), "me");
  }

  private static TagForm form(String name, String keys, String replaces) {
    return new TagForm(name, JsonParser.parseString(keys).getAsJsonObject(), replaces);
  }

  private Upload upload(String list, boolean replacing) throws IOException {
    return new Upload(
        Files.writeString(folder.resolve("list"), list), "signals.csv", null, "Press", replacing);
  }

  private List<String> paths() {
    return service.tags().tags().stream().map(Tag::pathText).toList();
  }

  private static EditException refusal(Runnable change) {
    return assertThrows(EditException.class, change::run);
  }
}
