package flnet.gateway.dist.components;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The third-party notices of a package: each component, and then each text once. */
final class Notices {
  private static final String RULE = "=".repeat(79);
  private static final String OPENING =
      """
      Third-party notices for flnet-gateway %s

      This package holds the components below, unchanged. Each is under its own
      licence. Where two licences are named, either may be chosen. The source code
      of a component is available under the same licence, through its website.
      The numbered texts follow the list.

      Guice also holds a copy of ASM (BSD-3-Clause), and JNA one of libffi (MIT).
      Neither jar has the text of that licence, and Netty's jars lack its
      NOTICE.txt. Those three texts are with each project's source code.

      This file says nothing about the licence of flnet-gateway itself.
      """;

  private final StringBuilder page = new StringBuilder();
  private final List<String> texts = new ArrayList<>();
  private final Map<Licence, String> standardTexts = new LinkedHashMap<>();

  private Notices() {}

  /**
   * @throws IllegalStateException if a component has no licence, or lacks a text that its licence
   *     requires us to pass on
   */
  static String of(Coordinates product, List<Shipped> files) {
    Notices notices = new Notices();
    notices.page.append(OPENING.formatted(product.version()));
    files.stream().filter(file -> !file.coordinates().isOurs()).forEach(notices::addComponent);
    notices.addTexts();
    return notices.page.toString();
  }

  private void addComponent(Shipped file) {
    requireLicence(file);
    page.append('\n').append(file.location()).append('\n');
    line("Component", file.coordinates().library() + " " + file.coordinates().version());
    line("Licence", String.join(" or ", file.licences().stream().map(Licence::name).toList()));
    if (!file.website().isEmpty()) {
      line("Website", file.website());
    }
    file.copies().forEach(copy -> line("Contains", copy.library() + " " + copy.version()));
    for (Licence licence : file.licences()) {
      if (licence.hasStandardText()) {
        refer(standardTexts.computeIfAbsent(licence, Licence::standardText), licence.name());
      }
    }
    file.texts().forEach((name, text) -> refer(text, "its own " + name));
  }

  private static void requireLicence(Shipped file) {
    if (file.licences().isEmpty()) {
      throw new IllegalStateException("The POM of " + file.location() + " names no licence.");
    }
    boolean hasOwnText =
        file.texts().keySet().stream().anyMatch(name -> name.matches("(?i).*(licen|copy).*"));
    if (!hasOwnText && file.licences().stream().noneMatch(Licence::needsNoOwnText)) {
      throw new IllegalStateException(
          file.location()
              + " holds no text of its licence, "
              + file.licences().get(0).name()
              + ", and no standard text can stand in for it.");
    }
  }

  private void refer(String text, String title) {
    String plain = text.replace("\r\n", "\n").replaceFirst("\\A\\s*\n", "").stripTrailing();
    if (!texts.contains(plain)) {
      texts.add(plain);
    }
    line("Text " + (texts.indexOf(plain) + 1), title);
  }

  private void line(String label, String value) {
    page.append("  %-11s%s\n".formatted(label + ":", value));
  }

  private void addTexts() {
    for (int i = 0; i < texts.size(); i++) {
      page.append(String.join("\n", "", RULE, "Text " + (i + 1), RULE, "", texts.get(i), ""));
    }
  }
}
