package flnet.gateway.dist.components;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cyclonedx.model.License;
import org.cyclonedx.model.LicenseChoice;
import org.cyclonedx.util.LicenseResolver;

/**
 * A licence that a POM declares.
 *
 * @param name its SPDX identifier if it has one, or else the POM's words
 */
record Licence(String name, boolean isSpdx) {
  /**
   * The licences whose text is the same for every work. The text of others, such as MIT, names the
   * copyright holder, so only the component's own copy will do.
   */
  private static final Set<String> STANDARD =
      Set.of("Apache-2.0", "EPL-1.0", "EPL-2.0", "LGPL-2.1-only", "LGPL-2.1-or-later", "MPL-2.0");

  static Licence declaredAs(String name, String url) {
    return Stream.of(name, url)
        .filter(words -> !words.isEmpty())
        .flatMap(words -> lookUp(words, false).stream())
        .findFirst()
        .map(known -> new Licence(known.getId(), true))
        .orElse(new Licence(name, false));
  }

  /** Whether the notices do what this licence asks even if the component brings no text. */
  boolean needsNoOwnText() {
    return hasStandardText() || name.equals("Public Domain") || name.equals("MIT-0");
  }

  boolean hasStandardText() {
    return STANDARD.contains(name);
  }

  /** The text in the SPDX licence list, of which the CycloneDX library has a copy. */
  String standardText() {
    String encoded = lookUp(name, true).orElseThrow().getAttachmentText().getText();
    return new String(Base64.getDecoder().decode(encoded), UTF_8);
  }

  private static Optional<License> lookUp(String words, boolean withText) {
    return Optional.ofNullable(LicenseResolver.resolve(words, withText))
        .map(LicenseChoice::getLicenses)
        .flatMap(found -> found.stream().findFirst());
  }
}
