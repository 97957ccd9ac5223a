package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.security.AuditLog;
import flnet.gateway.opcua.security.Caller;
import flnet.gateway.opcua.space.GatewayNamespace;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMethodServiceSet;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** The Write and Call services, with a record of each operation before the client is answered. */
final class Audited {
  private static final Map<NodeId, String> ALARM_METHODS =
      Map.of(
          NodeIds.AcknowledgeableConditionType_Acknowledge,
          "Acknowledge",
          NodeIds.ConditionType_AddComment,
          "AddComment",
          NodeIds.ConditionType_Enable,
          "Enable",
          NodeIds.ConditionType_Disable,
          "Disable");

  private Audited() {}

  static class Writes extends DefaultAttributeServiceSet {
    private final OpcUaServer server;

    Writes(OpcUaServer server) {
      super(server);
      this.server = server;
    }

    @Override
    public WriteResponse onWrite(ServiceRequestContext context, WriteRequest request)
        throws UaException {
      Caller caller =
          Caller.of(server.getSessionManager().getSession(context, request.getRequestHeader()));
      WriteResponse response = super.onWrite(context, request);
      List<WriteValue> writes = Lists.ofNullable(request.getNodesToWrite());
      List<StatusCode> results = Lists.ofNullable(response.getResults());
      for (int i = 0; i < results.size(); i++) {
        AuditLog.record(
            caller,
            "write",
            target(writes.get(i)),
            writes.get(i).getValue().value(),
            results.get(i),
            reason(response.getDiagnosticInfos(), i));
      }
      return response;
    }

    private static String target(WriteValue write) {
      String range = write.getIndexRange();
      return write.getNodeId().toParseableString()
          + (AttributeId.Value.isEqual(write.getAttributeId())
              ? ""
              : " attribute " + write.getAttributeId())
          + (range == null || range.isEmpty() ? "" : "[" + range + "]");
    }
  }

  static class Calls extends DefaultMethodServiceSet {
    private final OpcUaServer server;

    Calls(OpcUaServer server) {
      super(server);
      this.server = server;
    }

    @Override
    public CallResponse onCall(ServiceRequestContext context, CallRequest request)
        throws UaException {
      Caller caller =
          Caller.of(server.getSessionManager().getSession(context, request.getRequestHeader()));
      CallResponse response = GatewayNamespace.withDiagnostics(super.onCall(context, request));
      List<CallMethodRequest> calls = Lists.ofNullable(request.getMethodsToCall());
      List<CallMethodResult> results = Lists.ofNullable(response.getResults());
      for (int i = 0; i < results.size(); i++) {
        AuditLog.record(
            caller,
            "call",
            target(calls.get(i)),
            calls.get(i).getInputArguments(),
            results.get(i).getStatusCode(),
            reason(response.getDiagnosticInfos(), i));
      }
      return response;
    }

    /**
     * Names the method for the audit log. Its NodeId starts with its object's, unless the client
     * called the type's method, in which case the object is named too. An alarm's method is named
     * alike by either NodeId.
     */
    private static String target(CallMethodRequest call) {
      String object = call.getObjectId().toParseableString();
      String method = call.getMethodId().toParseableString();
      String ofAlarm = ALARM_METHODS.get(call.getMethodId());
      if (ofAlarm != null) {
        return object + "/" + ofAlarm;
      }
      return method.startsWith(object + "/") ? method : method + " on " + object;
    }
  }

  private static @Nullable String reason(
      @Nullable DiagnosticInfo @Nullable [] diagnostics, int index) {
    DiagnosticInfo info =
        diagnostics != null && index < diagnostics.length ? diagnostics[index] : null;
    return info == null ? null : info.additionalInfo();
  }
}
