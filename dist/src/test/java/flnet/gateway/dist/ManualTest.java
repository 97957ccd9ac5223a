package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual's links whole, and each Japanese page in step with its English page. */
class ManualTest {
  private static final Path ROOT = Path.of("..");

  /** These READMEs lie at the top of a package, beside {@code docs/}. */
  private static final Path PACKAGED = ROOT.resolve("dist/src/main/doc");

  /** The build puts these files beside the packaged READMEs, so the source does not have them. */
  private static final Set<String> GENERATED = Set.of("THIRD-PARTY-NOTICES.txt", "sbom.cdx.json");

  private static final Pattern FENCED = Pattern.compile("(?ms)^ *```(\\w*)\\n(.*?)^ *```$");
  private static final Pattern SPAN = Pattern.compile("`([^`]+)`");
  private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)[^)]*\\)|<(https?://[^>]+)>");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");
  private static final Pattern NAMED_ANCHOR = Pattern.compile("<a id=\"([^\"]+)\">");

  /** Matches a comment, or as group 1 a quoted text, in which a number sign starts no comment. */
  private static final Pattern COMMENT = Pattern.compile("(?m)(\"[^\"\\n]*\")|(?:^| +)#.*$");

  static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    collect(ROOT, pages);
    return pages;
  }

  static List<Path> translations() throws IOException {
    return pages().stream().filter(page -> page.toString().endsWith(".ja.md")).toList();
  }

  @Test
  void findsTheTranslationsInEveryFolder() throws IOException {
    assertThat(translations())
        .contains(
            ROOT.resolve("README.ja.md"),
            ROOT.resolve("docs/commissioning.ja.md"),
            ROOT.resolve("docs/troubleshooting.ja.md"),
            PACKAGED.resolve("README.ja.md"));
  }

  @ParameterizedTest
  @MethodSource("translations")
  void aTranslationSaysThatAModelMadeItAndThePairLinkToEachOther(Path japanese) throws IOException {
    Path english = englishOf(japanese);

    assertThat(top(japanese)).contains("AI モデル", "翻訳", "](" + english.getFileName() + ")");
    assertThat(top(english)).contains("](" + japanese.getFileName() + ")");
  }

  @ParameterizedTest
  @MethodSource("translations")
  void aTranslationHasTheSameCodeBlocks(Path japanese) throws IOException {
    assertThat(codeBlocks(read(japanese)))
        .as("The code blocks of %s", japanese)
        .containsExactlyElementsOf(codeBlocks(read(englishOf(japanese))));
  }

  /** Japanese has another word order, so the order is free within a section or a table's row. */
  @ParameterizedTest
  @MethodSource("translations")
  void aTranslationHasTheSameKeysAndLinksInEachSectionAndRow(Path japanese) throws IOException {
    List<String> translated = sectionsAndRows(read(japanese));
    List<String> original = sectionsAndRows(read(englishOf(japanese)));

    for (int i = 0; i < Math.min(translated.size(), original.size()); i++) {
      assertThat(keysAndLinks(translated.get(i)))
          .as("%s, at \"%s\"", japanese, original.get(i).lines().findFirst().orElse(""))
          .containsExactlyInAnyOrderElementsOf(keysAndLinks(original.get(i)));
    }
    assertThat(translated.size())
        .as("The number of headings and table rows in %s", japanese)
        .isEqualTo(original.size());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyRelativeLinkAndAnchorResolves(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : links(prose(read(page)))) {
      if (!link.matches("[a-z]+:.*") && !resolves(page, link)) {
        broken.add(link);
      }
    }

    assertThat(broken).as("The broken links of %s", page).isEmpty();
  }

  @Test
  void onlyCommentsMayDifferInACodeBlock() {
    assertThat(codeBlocks("```sh\n# one\nrun -x   # two\n```\n```bat\nrem three\nrun\n```"))
        .containsExactly("sh\nrun -x", "bat\nrun");
    assertThat(codeBlocks("```hocon\nname = \"Press #1\" # four\n```\n```\n# output\n```"))
        .containsExactly("hocon\nname = \"Press #1\"", "\n# output");
  }

  @Test
  void anchorsAreNamedAsGitHubNamesThem() {
    assertThat(anchors("# The link's speed\n## 1. `scan`: a-b?\n## 値\n## 値\n```sh\n# no\n```"))
        .containsExactlyInAnyOrder("the-links-speed", "1-scan-a-b", "値", "値-1");
  }

  private static void collect(Path folder, List<Path> pages) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        String name = entry.getFileName().toString();
        if (name.endsWith(".md")) {
          pages.add(entry);
        } else if (Files.isDirectory(entry) && !name.matches("\\..*|target|node_modules|data")) {
          collect(entry, pages);
        }
      }
    }
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] fileAndAnchor = link.split("#", 2);
    String file = fileAndAnchor[0];
    Path target = file.isEmpty() ? page : page.resolveSibling(file).normalize();
    if (page.startsWith(PACKAGED)) {
      if (GENERATED.contains(file)) {
        return true;
      }
      if (file.startsWith("docs/")) {
        target = ROOT.resolve(file);
      }
    }
    return Files.exists(target)
        && (fileAndAnchor.length == 1 || anchors(read(target)).contains(fileAndAnchor[1]));
  }

  private static Set<String> anchors(String markdown) {
    String prose = prose(markdown);
    Set<String> anchors = new HashSet<>();
    for (String heading : firstGroups(HEADING, prose)) {
      String name =
          heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-');
      String unique = name;
      for (int repeat = 1; !anchors.add(unique); repeat++) {
        unique = name + "-" + repeat;
      }
    }
    anchors.addAll(firstGroups(NAMED_ANCHOR, prose));
    return anchors;
  }

  /** Gives each fenced block as its language and its lines, without comments and empty lines. */
  private static List<String> codeBlocks(String markdown) {
    List<String> blocks = new ArrayList<>();
    Matcher block = FENCED.matcher(markdown);
    while (block.find()) {
      String code =
          switch (block.group(1)) {
            // A block with no language is a program's output, which is never translated.
            case "" -> block.group(2);
            case "bat" -> block.group(2).replaceAll("(?mi)^rem .*$", "");
            default -> COMMENT.matcher(block.group(2)).replaceAll("$1");
          };
      List<String> lines = code.lines().filter(line -> !line.isBlank()).toList();
      blocks.add(block.group(1) + "\n" + String.join("\n", lines));
    }
    return blocks;
  }

  private static List<String> sectionsAndRows(String markdown) {
    return List.of(prose(markdown).split("\\n(?=#+ |\\|)", -1));
  }

  /** Gives the code spans and link targets. A link to a translation counts as one to its source. */
  private static List<String> keysAndLinks(String prose) {
    return Stream.concat(
            firstGroups(SPAN, prose).stream().map(span -> "`" + span.replace('\n', ' ') + "`"),
            links(prose).stream().map(link -> link.replace(".ja.md", ".md")))
        .toList();
  }

  private static List<String> links(String prose) {
    return LINK.matcher(SPAN.matcher(prose).replaceAll(""))
        .results()
        .map(link -> link.group(link.group(1) == null ? 2 : 1))
        .toList();
  }

  private static List<String> firstGroups(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static String prose(String markdown) {
    return FENCED.matcher(markdown).replaceAll("");
  }

  /** Gives the page's title and the line of text that follows it. */
  private static String top(Path page) throws IOException {
    return String.join("\n", read(page).lines().limit(3).toList());
  }

  private static Path englishOf(Path japanese) {
    return japanese.resolveSibling(japanese.getFileName().toString().replace(".ja.md", ".md"));
  }

  private static String read(Path page) throws IOException {
    return Files.readString(page).replace("\r\n", "\n");
  }
}
