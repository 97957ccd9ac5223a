package flnet.gateway.dist;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CancelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersOnNetworkRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.QueryFirstRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.QueryNextRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RegisterNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RegisterServer2Request;
import org.eclipse.milo.opcua.stack.core.types.structured.RegisterServerRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.eclipse.milo.opcua.stack.core.types.structured.RepublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SetMonitoringModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetPublishingModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.UnregisterNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** A well-formed request for each service, with something in each of its arrays. */
final class Requests {
  static final NodeId AREA_2 = new NodeId(2, "line1/Memory/Area2");
  static final ViewDescription NO_VIEW =
      new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0));

  private Requests() {}

  static ReadValueId value(NodeId node, String range) {
    return new ReadValueId(node, AttributeId.Value.uid(), range, QualifiedName.NULL_VALUE);
  }

  static WriteRequest write(RequestHeader header, Object value) {
    return new WriteRequest(
        header,
        new WriteValue[] {
          new WriteValue(
              new NodeId(2, Site.COUNT),
              AttributeId.Value.uid(),
              null,
              DataValue.valueOnly(new Variant(value)))
        });
  }

  static BrowseDescription children(NodeId node) {
    return new BrowseDescription(
        node, BrowseDirection.Both, NodeIds.References, true, uint(0), uint(63));
  }

  static UInteger subscribe(RawClient client, double intervalMillis) throws IOException {
    return ((CreateSubscriptionResponse)
            client.ask(
                new CreateSubscriptionRequest(
                    client.header(),
                    intervalMillis,
                    uint(100_000),
                    uint(1),
                    uint(0),
                    true,
                    ubyte(0))))
        .getSubscriptionId();
  }

  static MonitoredItemCreateRequest item(ReadValueId what, UaStructuredType filter) {
    return new MonitoredItemCreateRequest(
        what,
        MonitoringMode.Reporting,
        new MonitoringParameters(
            uint(1), 100.0, filter == null ? null : wrap(filter), uint(2), true));
  }

  static MonitoredItemCreateRequest events(int fields) {
    SimpleAttributeOperand severity =
        new SimpleAttributeOperand(
            NodeIds.BaseEventType,
            new QualifiedName[] {new QualifiedName(0, "Severity")},
            AttributeId.Value.uid(),
            null);
    ContentFilterElement[] where = {
      new ContentFilterElement(
          FilterOperator.Not, new ExtensionObject[] {wrap(new ElementOperand(uint(1)))}),
      new ContentFilterElement(
          FilterOperator.InList,
          new ExtensionObject[] {
            wrap(severity), wrap(new LiteralOperand(new Variant(new Integer[] {1})))
          })
    };
    return item(
        new ReadValueId(
            NodeIds.Server, AttributeId.EventNotifier.uid(), null, QualifiedName.NULL_VALUE),
        new EventFilter(
            Collections.nCopies(fields, severity).toArray(SimpleAttributeOperand[]::new),
            new ContentFilter(where)));
  }

  /** One request of each service but CloseSession, for a client that is logged in. */
  static List<UaRequestMessageType> all(RawClient client) throws IOException {
    return Stream.of(aboutNodes(client), aboutItems(client), notServed(client.header()))
        .flatMap(List::stream)
        .toList();
  }

  private static List<UaRequestMessageType> aboutItems(RawClient client) throws IOException {
    RequestHeader header = client.header();
    UInteger id = subscribe(client, 10);
    MonitoredItemCreateRequest word =
        item(
            value(AREA_2, "1:2"),
            new DataChangeFilter(DataChangeTrigger.StatusValue, uint(1), 1.0));
    CreateMonitoredItemsRequest create =
        new CreateMonitoredItemsRequest(
            header,
            id,
            TimestampsToReturn.Both,
            new MonitoredItemCreateRequest[] {word, events(1)});
    UInteger[] items =
        Arrays.stream(((CreateMonitoredItemsResponse) client.ask(create)).getResults())
            .map(MonitoredItemCreateResult::getMonitoredItemId)
            .toArray(UInteger[]::new);
    return List.of(
        new ModifyMonitoredItemsRequest(
            header,
            id,
            TimestampsToReturn.Both,
            new MonitoredItemModifyRequest[] {
              new MonitoredItemModifyRequest(items[0], word.getRequestedParameters()),
              new MonitoredItemModifyRequest(items[1], events(1).getRequestedParameters())
            }),
        new SetMonitoringModeRequest(header, id, MonitoringMode.Reporting, items),
        new SetTriggeringRequest(header, id, items[0], items, items),
        new PublishRequest(
            header,
            new SubscriptionAcknowledgement[] {new SubscriptionAcknowledgement(id, uint(1))}),
        new RepublishRequest(header, id, uint(1)),
        create,
        new DeleteMonitoredItemsRequest(header, id, items),
        new ModifySubscriptionRequest(header, id, 10.0, uint(100), uint(1), uint(0), ubyte(0)),
        new SetPublishingModeRequest(header, true, new UInteger[] {id}),
        new TransferSubscriptionsRequest(header, new UInteger[] {id}, true),
        new DeleteSubscriptionsRequest(header, new UInteger[] {id}));
  }

  private static List<UaRequestMessageType> aboutNodes(RawClient client) throws IOException {
    RequestHeader header = client.header();
    UInteger id = subscribe(client, 10);
    String[] texts = {"a"};
    RelativePathElement up =
        new RelativePathElement(NodeIds.References, true, true, new QualifiedName(2, "Memory"));
    return List.of(
        new GetEndpointsRequest(header, "opc.tcp://a/b", texts, texts),
        new FindServersRequest(header, "opc.tcp://a/b", texts, texts),
        client.createSession(),
        new ActivateSessionRequest(
            header,
            new SignatureData(null, null),
            null,
            texts,
            wrap(new AnonymousIdentityToken("anonymous")),
            new SignatureData(null, null)),
        new ReadRequest(
            header,
            0.0,
            TimestampsToReturn.Both,
            new ReadValueId[] {value(AREA_2, "1:2"), value(NodeIds.Server_NamespaceArray, "1")}),
        new HistoryReadRequest(
            header,
            wrap(new ReadAtTimeDetails(new DateTime[] {DateTime.now()}, true)),
            TimestampsToReturn.Both,
            false,
            new HistoryReadValueId[] {
              new HistoryReadValueId(AREA_2, null, QualifiedName.NULL_VALUE, ByteString.NULL_VALUE)
            }),
        write(
            header,
            new Variant[] {
              new Variant(texts), new Variant(Matrix.ofInt32(new Integer[][] {{1}, {2}}))
            }),
        new CallRequest(
            header,
            new CallMethodRequest[] {
              new CallMethodRequest(
                  NodeIds.Server, NodeIds.Server_GetMonitoredItems, new Variant[] {new Variant(id)})
            }),
        new BrowseRequest(
            header,
            NO_VIEW,
            uint(2),
            new BrowseDescription[] {
              children(new NodeId(2, "line1/Tags")), children(NodeIds.Server)
            }),
        new BrowseNextRequest(header, false, new ByteString[] {ByteString.of(new byte[16])}),
        new TranslateBrowsePathsToNodeIdsRequest(
            header,
            new BrowsePath[] {
              new BrowsePath(
                  new NodeId(2, "line1/Memory/Area1"),
                  new RelativePath(new RelativePathElement[] {up}))
            }),
        new RegisterNodesRequest(header, new NodeId[] {AREA_2}),
        new UnregisterNodesRequest(header, new NodeId[] {AREA_2}));
  }

  private static List<UaRequestMessageType> notServed(RequestHeader header) {
    return Stream.of(
            new FindServersOnNetworkRequest.Codec(),
            new RegisterServerRequest.Codec(),
            new RegisterServer2Request.Codec(),
            new CancelRequest.Codec(),
            new AddNodesRequest.Codec(),
            new AddReferencesRequest.Codec(),
            new DeleteNodesRequest.Codec(),
            new DeleteReferencesRequest.Codec(),
            new QueryFirstRequest.Codec(),
            new QueryNextRequest.Codec(),
            new HistoryUpdateRequest.Codec(),
            new CloseSecureChannelRequest.Codec())
        .map(codec -> empty(codec, header))
        .toList();
  }

  /** A request with zeros after its header, which make empty arrays and texts. */
  private static UaRequestMessageType empty(DataTypeCodec codec, RequestHeader header) {
    EncodingContext codecs = DefaultEncodingContext.INSTANCE;
    ByteBuf bytes =
        Unpooled.buffer()
            .writeBytes(((ByteString) wrap(header).getBody()).bytesOrEmpty())
            .writeZero(200);
    return (UaRequestMessageType)
        new OpcUaBinaryDecoder(codecs).setBuffer(bytes).decodeStruct(null, codec);
  }

  private static ExtensionObject wrap(UaStructuredType structure) {
    return ExtensionObject.encode(DefaultEncodingContext.INSTANCE, structure);
  }
}
