package flnet.gateway.opcua.milo.service;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** Checks that several services make of a request's parts. */
final class Operations {
  private Operations() {}

  /** Returns a request's operations, or refuses the request if it has none or too many. */
  static <T> List<T> atMost(UInteger limit, T @Nullable [] operations) throws UaException {
    List<T> all = Lists.ofNullable(operations);
    if (all.isEmpty() || all.size() > limit.longValue()) {
      throw new UaException(
          all.isEmpty() ? StatusCodes.Bad_NothingToDo : StatusCodes.Bad_TooManyOperations);
    }
    return all;
  }

  /** Refuses an invalid TimestampsToReturn. Milo decodes a number outside the enum as null. */
  static void check(@Nullable TimestampsToReturn timestamps) throws UaException {
    if (timestamps == null || timestamps == TimestampsToReturn.Invalid) {
      throw new UaException(StatusCodes.Bad_TimestampsToReturnInvalid);
    }
  }

  /** The structure in an ExtensionObject; null if there is none, or it cannot be decoded. */
  static @Nullable Object decode(OpcUaServer server, @Nullable ExtensionObject encoded) {
    try {
      return encoded == null || encoded.isNull()
          ? null
          : encoded.decode(server.getStaticEncodingContext());
    } catch (UaSerializationException e) {
      return null;
    }
  }
}
