package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.milo.connection.Exchange;
import flnet.gateway.opcua.milo.encoding.Codecs;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * The Call service, with answers that fit the heap and the client. A method that ran always gets
 * its status back, even where its outputs do not fit.
 */
@Internal
public final class BoundedCalls extends Audited.Calls {
  /**
   * The encoded size of a result without outputs: its status, three array lengths, and a status for
   * each input.
   */
  private static final int RESULT_BYTES = 64;

  /**
   * The array elements that a call is assumed to give: the 512 words of one FL-net message. Only
   * block reads and GetMonitoredItems can give more.
   */
  private static final int USUAL_ELEMENTS = 512;

  private final OpcUaServer server;

  public BoundedCalls(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public CallResponse onCall(ServiceRequestContext context, CallRequest request)
      throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    List<CallMethodRequest> calls =
        Operations.atMost(
            server.getConfig().getLimits().getMaxNodesPerMethodCall(), request.getMethodsToCall());
    Exchange exchange = Exchange.of(context);
    long elements = calls.stream().mapToLong(this::elements).sum();
    if (calls.size() > 1 && elements > Limits.ELEMENTS_PER_READ) {
      throw new UaException(StatusCodes.Bad_ResponseTooLarge);
    }
    exchange.requireRoom(session, (long) RESULT_BYTES * calls.size());
    exchange.reserve(elements * Limits.ELEMENT_BYTES);
    CallResponse response = super.onCall(context, request);
    return Codecs.size(server.getStaticEncodingContext(), response) <= exchange.room(session)
        ? response
        : cut(response, exchange.room(session));
  }

  /** The most array elements that a call can give. */
  private long elements(CallMethodRequest call) {
    List<Variant> inputs = Lists.ofNullable(call.getInputArguments());
    Object last = inputs.isEmpty() ? null : inputs.get(inputs.size() - 1).value();
    if (call.getMethodId().equals(NodeIds.Server_GetMonitoredItems)
        && last instanceof UInteger id) {
      Subscription subscription = server.getSubscriptions().get(id);
      return subscription == null ? 0 : 2L * subscription.getMonitoredItemCount().longValue();
    }
    // The last argument of ReadWords and ReadBytes is their Count.
    return last instanceof UShort count ? count.intValue() : USUAL_ELEMENTS;
  }

  /** Leaves out the diagnostics, and the outputs that there is no room for. */
  private CallResponse cut(CallResponse whole, int roomBytes) {
    CallMethodResult[] results =
        Lists.ofNullable(whole.getResults()).toArray(CallMethodResult[]::new);
    int leftBytes = roomBytes - RESULT_BYTES * results.length;
    for (int i = 0; i < results.length; i++) {
      int moreBytes =
          Math.max(0, Codecs.size(server.getStaticEncodingContext(), results[i]) - RESULT_BYTES);
      if (moreBytes <= leftBytes) {
        leftBytes -= moreBytes;
      } else {
        results[i] =
            new CallMethodResult(
                new StatusCode(StatusCodes.Bad_ResponseTooLarge), null, null, null);
      }
    }
    return new CallResponse(whole.getResponseHeader(), results, new DiagnosticInfo[0]);
  }
}
