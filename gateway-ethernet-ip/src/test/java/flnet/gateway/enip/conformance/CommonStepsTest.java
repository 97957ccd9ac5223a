package flnet.gateway.enip.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.scanner.Cip;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps 1, 3 and 4, which the procedures of all four objects share. */
class CommonStepsTest extends OnObjects {
  @ParameterizedTest(
      name = "4.0.1, {0}/1 class {1} has its revision and instances, and nothing to set")
  @CsvSource({
    "4.1, 1, 01 00, 01 00, 01 00",
    "4.2, 2, 01 00, 01 00, 01 00",
    "4.3, 4, 02 00, C7 00, 06 00",
    "4.5, 6, 01 00, 01 00, 01 00"
  })
  void classAttributes(
      String section, int classCode, String revision, String highest, String count) {
    assertAttributes(classCode, 0, Map.of(1, revision, 2, highest, 3, count));
    assertSets(classCode, 0, attribute -> "08");
  }

  @ParameterizedTest(name = "{0}/3 class {1} has no common service but Get_Attribute_Single")
  @CsvSource({"4.1, 1", "4.2, 2", "4.3, 4", "4.5, 6"})
  void commonServicesOfClass(String section, int classCode) {
    assertUnknown(classCode, 0, IntStream.rangeClosed(0, 49).filter(service -> service != 14));
    assertThat(ask(Cip.get(classCode, 0, 1)).code()).isEqualTo("00");
  }

  @ParameterizedTest(name = "{0}/3 an instance of class {1} has only the common services {3}")
  @CsvSource({
    "4.1, 1, 1, 1 5 14",
    "4.2, 2, 1, 14",
    "4.3, 4, 100, 14",
    "4.3, 4, 150, 14",
    "4.5, 6, 1, 14 16"
  })
  void commonServicesOfInstance(String section, int classCode, int instance, String services) {
    List<String> known = List.of(services.split(" "));
    assertUnknown(
        classCode,
        instance,
        IntStream.rangeClosed(0, 49).filter(service -> !known.contains(String.valueOf(service))));
  }

  @ParameterizedTest(name = "{0}/4 class {1} and its instance refuse the services 75 to 255")
  @CsvSource({"4.1, 1, 1", "4.2, 2, 1", "4.3, 4, 150", "4.5, 6, 1"})
  void otherServices(String section, int classCode, int instance) {
    assertUnknown(classCode, 0, IntStream.rangeClosed(75, 255));
    assertUnknown(classCode, instance, IntStream.rangeClosed(75, 255));
  }

  private void assertUnknown(int classCode, int instance, IntStream services) {
    services.forEach(
        service -> assertRefused(Cip.request(service, Cip.path(classCode, instance), ""), "08"));
  }
}
