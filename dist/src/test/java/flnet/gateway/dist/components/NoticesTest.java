package flnet.gateway.dist.components;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class NoticesTest {
  private static final Coordinates PRODUCT =
      new Coordinates("flnet.gateway", "flnet-gateway", "1", "jar", "");
  private static final List<Licence> MIT = List.of(new Licence("MIT", true));

  @Test
  void printsATextOnceForAllComponentsThatShareIt() {
    Shipped first = jar("first", MIT, Map.of("LICENSE", "Copyright Example\r\n"));
    Shipped second = jar("second", MIT, Map.of("LICENSE.md", "\nCopyright Example\n"));

    assertThat(Notices.of(PRODUCT, List.of(first, second)))
        .contains("Text 1:    its own LICENSE\n", "Text 1:    its own LICENSE.md\n")
        .containsOnlyOnce("Copyright Example");
  }

  @Test
  void refusesAComponentWithNoLicence() {
    assertThatIllegalStateException()
        .isThrownBy(() -> Notices.of(PRODUCT, List.of(jar("bare", List.of(), Map.of()))))
        .withMessage("The POM of lib/bare-1.jar names no licence.");
  }

  @Test
  void refusesAComponentThatLacksItsCopyrightNotice() {
    Map<String, String> noLicence = Map.of("META-INF/NOTICE", "Made by Example");

    assertThatIllegalStateException()
        .isThrownBy(() -> Notices.of(PRODUCT, List.of(jar("bare", MIT, noLicence))))
        .withMessageStartingWith("lib/bare-1.jar holds no text of its licence, MIT");
  }

  private static Shipped jar(String name, List<Licence> licences, Map<String, String> texts) {
    Coordinates coordinates = new Coordinates("example", name, "1", "jar", "");
    String location = "lib/" + coordinates.fileName();
    return new Shipped(
        coordinates, location, "", "", licences, new TreeMap<>(texts), List.of(), Set.of());
  }
}
