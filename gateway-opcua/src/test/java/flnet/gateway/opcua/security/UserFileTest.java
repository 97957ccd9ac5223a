package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UserFileTest {
  @TempDir Path data;

  @Test
  void readsVersionOne() throws IOException {
    UserFile users = new UserFile(VersionOne.folder());

    assertThat(users.roles())
        .containsExactly(
            entry("engineer", Role.ENGINEER),
            entry("operator", Role.OPERATOR),
            entry("viewer", Role.VIEWER),
            entry("保全", Role.OPERATOR));
    PasswordHash hash = users.accounts().get("保全").hash();
    assertThat(hash.matches("合言葉は八文字以上")).isTrue();
    assertThat(hash.matches("合言葉は八文字以下")).isFalse();
    assertThat(hash.matches("")).isFalse();
  }

  @Test
  void hasNoDefaultAccount() throws IOException {
    assertThat(new UserFile(data).roles()).isEmpty();
  }

  @Test
  void storesOnlySaltedSlowHashes() throws IOException {
    UserFile users = new UserFile(data);
    users.add("day", Role.OPERATOR, "the same password");
    users.add("night", Role.OPERATOR, "the same password");

    assertThat(data.resolve("users"))
        .content()
        .startsWith("flnet-gateway users 1\nday operator pbkdf2-sha256$600000$")
        .doesNotContain("same");
    assertThat(users.accounts().get("day").hash())
        .isNotEqualTo(users.accounts().get("night").hash());
    assertThat(users.accounts().get("day").hash().matches("the same password")).isTrue();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerCanReadTheFile() throws IOException {
    VersionOne.copyUsersTo(data);
    Files.setPosixFilePermissions(
        data.resolve("users"), PosixFilePermissions.fromString("rw-r--r--"));

    new UserFile(data).remove("viewer");

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(data.resolve("users"))))
        .isEqualTo("rw-------");
    assertThat(new UserFile(data).roles()).containsOnlyKeys("engineer", "operator", "保全");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "two words", "line\nbreak", "(anonymous)", "-option"})
  void refusesANameThatCouldBeMisread(String name) {
    assertThatThrownBy(() -> new UserFile(data).add(name, Role.VIEWER, "long enough"))
        .hasMessageContaining("cannot be a user name");
    assertThat(data).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "flnet-gateway users 2,users:1: expected",
    "'flnet-gateway users 1\nday operator secret',users:2: this line is damaged"
  })
  void leavesAFileThatItCannotReadAlone(String content, String message) throws IOException {
    Path file = Files.writeString(data.resolve("users"), content);

    assertThatThrownBy(() -> new UserFile(data).remove("day"))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message);
    assertThat(file).hasContent(content);
  }

  @Test
  void aPasswordHas8To256Characters() throws IOException {
    UserFile users = new UserFile(data);

    for (int length : new int[] {7, 257}) {
      assertThatThrownBy(() -> users.add("day", Role.VIEWER, "𠮷".repeat(length)))
          .hasMessageContaining("use 8 to 256");
    }
    users.add("short", Role.VIEWER, "x".repeat(8));
    users.add("long", Role.VIEWER, "𠮷".repeat(256));

    assertThat(users.roles()).containsOnlyKeys("short", "long");
  }
}
