package flnet.gateway.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import flnet.gateway.core.Internal;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** docs/library.md lists the API, and every other public type is marked as internal. */
class ApiTest {
  private static final Pattern TYPE = Pattern.compile("flnet\\.gateway\\.[a-z.]+[A-Z][\\w$]*");
  private static final Pattern ROW = Pattern.compile("\\| `(flnet[a-z.]+)` \\|([^|]*)\\|.*");

  private static List<Class<?>> api;
  private static Set<String> internal;

  @BeforeAll
  static void findPublicTypes() throws IOException {
    List<Class<?>> all =
        ClassPath.from(ApiTest.class.getClassLoader()).getAllClasses().stream()
            .filter(type -> type.getName().startsWith("flnet.gateway."))
            .filter(type -> !type.url().getPath().contains("test-classes"))
            .<Class<?>>map(ClassPath.ClassInfo::load)
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .toList();
    api = all.stream().filter(type -> !isInternal(type)).toList();
    internal =
        all.stream().filter(ApiTest::isInternal).map(Class::getName).collect(Collectors.toSet());
  }

  @Test
  void theManualListsEveryPublicTypeThatIsNotInternal() throws IOException {
    List<String> listed =
        Files.readAllLines(Path.of("../docs/library.md")).stream()
            .map(ROW::matcher)
            .filter(Matcher::matches)
            .flatMap(
                row ->
                    Stream.of(row.group(2).split(","))
                        .map(name -> row.group(1) + "." + name.replace("`", "").strip()))
            .toList();

    assertThat(api)
        .filteredOn(type -> type.getEnclosingClass() == null)
        .map(Class::getName)
        .containsExactlyInAnyOrderElementsOf(listed);
  }

  @Test
  void theApiNeedsNoInternalType() {
    List<String> signatures =
        api.stream()
            .flatMap(
                type ->
                    Stream.<AccessibleObject[]>of(
                        type.getDeclaredConstructors(),
                        type.getDeclaredMethods(),
                        type.getDeclaredFields()))
            .flatMap(Stream::of)
            .filter(member -> Modifier.isPublic(((Member) member).getModifiers()))
            .filter(member -> !member.isAnnotationPresent(Internal.class))
            .map(
                member ->
                    member instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member).toGenericString())
            .toList();

    assertThat(signatures)
        .isNotEmpty()
        .filteredOn(
            signature ->
                TYPE.matcher(signature)
                    .results()
                    .anyMatch(found -> internal.contains(found.group())))
        .isEmpty();
  }

  private static boolean isInternal(Class<?> type) {
    return type.isAnnotationPresent(Internal.class)
        || !Modifier.isPublic(type.getModifiers())
        || (type.getEnclosingClass() != null && isInternal(type.getEnclosingClass()));
  }
}
