package flnet.gateway.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import flnet.gateway.core.access.Result;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AuditLogTest {
  @Test
  void takesArgumentsArraysAndBytesOutOfTheirWrappers() {
    Variant[] arguments = {
      new Variant(uint(7)),
      new Variant(new Short[] {1, -2}),
      new Variant(ByteString.of(new byte[] {10, -1})),
      Variant.NULL_VALUE
    };

    assertThat(AuditLog.plain(arguments))
        .isEqualTo(new Object[] {uint(7), new Short[] {1, -2}, new byte[] {10, -1}, null});
  }

  @ParameterizedTest
  @EnumSource
  void theCoresResultsHaveTheStandardsNamesAndNumbers(Result result) {
    assertThat(LogText.status(new StatusCode(result.statusCode()))).isEqualTo(result.statusName());
  }

  @ParameterizedTest
  @EnumSource
  void aUsersRoleIsTheCoresRoleOfThatName(Role role) {
    assertThat(new Caller("a", role, null).actor().role().name()).isEqualTo(role.name());
  }
}
