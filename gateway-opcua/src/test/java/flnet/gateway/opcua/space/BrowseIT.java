package flnet.gateway.opcua.space;

import static flnet.gateway.opcua.space.Client.nodeId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePathResult;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrowseIT extends Line {
  @Override
  List<Tag> tags() {
    List<Tag> tags = new ArrayList<>();
    tags.add(
        tag("Press/Zeta", 0, TagType.FLOAT32)
            .unit("kN")
            .range(0, 500)
            .description("Ram force")
            .build());
    tags.add(tag("Press/温度", 2, TagType.INT16).unit("°C").build());
    tags.add(Tag.builder("Press/Alpha", cyclic(4), Format.of(TagType.UINT32).withCount(3)).build());
    IntStream.range(0, 10_500).forEach(i -> tags.add(tag("Many/T" + i, 9, TagType.UINT16).build()));
    return tags;
  }

  @Test
  void listsTheNetworkAndItsTagsInTheOrderOfTheFile() throws Exception {
    assertThat(client.milo.readNamespaceTable().get(2)).isEqualTo("urn:flnet-gateway");
    assertThat(client.children(NodeIds.ObjectsFolder)).contains("line");
    assertThat(client.children(nodeId(""))).startsWith("Tags", "Memory", "Self", "Ring", "Nodes");
    assertThat(client.children(nodeId("Tags/Press"))).containsExactly("Zeta", "温度", "Alpha");
  }

  @Test
  void listsEveryWordAndBitAndContinuesALargeFolder() throws Exception {
    assertThat(client.children(nodeId("Memory/Area2"))).hasSize(8192).endsWith("8191");
    assertThat(client.children(nodeId("Memory/Area1/511"))).hasSize(16).startsWith("0", "1");
    assertThat(client.children(nodeId("Tags/Many"))).hasSize(10_500).endsWith("T10499");
  }

  @Test
  void listsTheNodesSeenAndResolvesTheOthers() throws Exception {
    assertThat(client.children(nodeId("Nodes"))).containsExactly("1", "10");
    assertThat(client.value("Nodes/254/Participating")).isEqualTo(false);
    assertThat(client.status("Nodes/254/Running")).isEqualTo(StatusCodes.Bad_WaitingForInitialData);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Nodes/0/Name",
        "Nodes/255/Name",
        "Memory/Area1/512",
        "Memory/Area2/1/16",
        "Memory/Area2/01",
        "Tags/",
        "Tags//Press",
        "Tags/Press/Zeta/x"
      })
  void knowsNoOtherNode(String path) throws Exception {
    assertThat(client.status(path)).isEqualTo(StatusCodes.Bad_NodeIdUnknown);
  }

  @Test
  void describesATag() throws Exception {
    assertThat(typeOf(nodeId("Tags/Press/Zeta"))).isEqualTo(NodeIds.AnalogItemType);
    assertThat(client.attribute(nodeId("Tags/Press/Zeta"), AttributeId.DataType))
        .isEqualTo(NodeIds.Float);
    assertThat(
            ((LocalizedText) client.attribute(nodeId("Tags/Press/Zeta"), AttributeId.Description))
                .text())
        .isEqualTo("Ram force");
    assertThat(structure("Tags/Press/Zeta/EURange")).isEqualTo(new Range(0.0, 500.0));
    assertThat(
            ((EUInformation) structure("Tags/Press/温度/EngineeringUnits")).getDisplayName().text())
        .isEqualTo("°C");
    assertThat(client.attribute(nodeId("Tags/Press/Alpha"), AttributeId.ArrayDimensions))
        .isEqualTo(new UInteger[] {uint(3)});
  }

  @Test
  void everyObjectHasWhatItsTypeDeclaresAndEveryVariableItsDeclaredType() throws Exception {
    for (String path : List.of("", "Memory", "Self", "Self/Log", "Ring", "Nodes/1")) {
      NodeId type = typeOf(nodeId(path));
      assertThat(client.attribute(type, AttributeId.NodeClass))
          .isEqualTo(NodeClass.ObjectType.getValue());
      assertThat(client.children(nodeId(path)))
          .doesNotHaveDuplicates()
          .containsExactlyInAnyOrderElementsOf(client.children(type));
      for (ReferenceDescription child :
          client.browse(nodeId(path), BrowseDirection.Forward, NodeIds.HasComponent)) {
        NodeId node = local(child.getNodeId());
        assertThat(((LocalizedText) client.attribute(node, AttributeId.Description)).text())
            .isNotBlank();
        if (child.getNodeClass() == NodeClass.Variable) {
          Object declared = client.attribute(node, AttributeId.DataType);
          PATIENTLY.untilAsserted(
              () ->
                  assertThat(
                          new Variant(client.attribute(node, AttributeId.Value))
                              .getDataTypeId()
                              .map(this::local))
                      .as("%s", node)
                      .contains((NodeId) declared));
        }
      }
    }
    assertThat(client.children(NodeIds.BaseObjectType)).contains("NetworkType", "NodeType");
    assertThat(client.children(NodeIds.BaseEventType)).contains("NetworkEventType");
  }

  @Test
  void leadsBackUpToObjects() throws Exception {
    List<String> names = new ArrayList<>();
    NodeId at = nodeId("Memory/Area1/3/7");
    while (!at.equals(NodeIds.ObjectsFolder)) {
      ReferenceDescription parent =
          client.browse(at, BrowseDirection.Inverse, NodeIds.HierarchicalReferences).get(0);
      names.add(parent.getBrowseName().name());
      at = local(parent.getNodeId());
    }
    assertThat(names).containsExactly("3", "Area1", "Memory", "line", "Objects");
  }

  @Test
  void translatesBrowsePaths() throws Exception {
    RelativePathElement up =
        new RelativePathElement(NodeIds.Organizes, true, false, new QualifiedName(2, "Press"));
    RelativePathElement asProperty =
        new RelativePathElement(NodeIds.HasProperty, false, true, new QualifiedName(2, "Zeta"));
    BrowsePathResult[] results =
        client
            .milo
            .translateBrowsePaths(
                List.of(
                    down(
                        NodeIds.RootFolder,
                        "0:Objects",
                        "2:line",
                        "2:Memory",
                        "2:Area2",
                        "2:8191",
                        "2:15"),
                    down(NodeIds.ObjectsFolder, "0:Server", "0:ServerStatus"),
                    down(nodeId("Nodes"), "2:77", "2:Alarm"),
                    down(nodeId("Tags"), "2:Press", "2:Zeta", "0:EURange"),
                    new BrowsePath(
                        nodeId("Tags/Press/Zeta"),
                        new RelativePath(new RelativePathElement[] {up})),
                    down(nodeId("Tags"), "2:Press/Zeta"),
                    down(nodeId("Tags"), "0:Press"),
                    new BrowsePath(
                        nodeId("Tags/Press"),
                        new RelativePath(new RelativePathElement[] {asProperty}))))
            .getResults();

    assertThat(
            Arrays.stream(results)
                .limit(5)
                .map(result -> local(result.getTargets()[0].getTargetId())))
        .containsExactly(
            nodeId("Memory/Area2/8191/15"),
            NodeIds.Server_ServerStatus,
            nodeId("Nodes/77/Alarm"),
            nodeId("Tags/Press/Zeta/EURange"),
            nodeId("Tags/Press"));
    assertThat(Arrays.stream(results).skip(5))
        .hasSize(3)
        .allMatch(result -> result.getStatusCode().value() == StatusCodes.Bad_NoMatch);
  }

  @Test
  void readsARegisteredNode() throws Exception {
    NodeId registered =
        client.milo.registerNodes(List.of(nodeId("Self/NodeNumber"))).getRegisteredNodeIds()[0];

    assertThat(client.attribute(registered, AttributeId.Value)).isEqualTo(ushort(10));
  }

  @Test
  void namesAMethodsArguments() throws Exception {
    ExtensionObject[] inputs = (ExtensionObject[]) client.value("Nodes/1/ReadWords/InputArguments");

    assertThat(
            Arrays.stream(inputs)
                .map(input -> (Argument) input.decode(client.milo.getStaticEncodingContext())))
        .extracting(argument -> argument.getName() + ":" + argument.getDataType().getIdentifier())
        .containsExactly("Address:7", "Count:5");
  }

  private static BrowsePath down(NodeId start, String... names) {
    return new BrowsePath(
        start,
        new RelativePath(
            Arrays.stream(names)
                .map(
                    name ->
                        new RelativePathElement(
                            NodeIds.HierarchicalReferences, false, true, QualifiedName.parse(name)))
                .toArray(RelativePathElement[]::new)));
  }

  private Object structure(String path) throws UaException {
    return ((ExtensionObject) client.value(path)).decode(client.milo.getStaticEncodingContext());
  }

  private NodeId typeOf(NodeId node) throws UaException {
    return local(
        client.browse(node, BrowseDirection.Forward, NodeIds.HasTypeDefinition).get(0).getNodeId());
  }

  private NodeId local(ExpandedNodeId id) {
    return id.toNodeId(client.milo.getNamespaceTable()).orElseThrow();
  }
}
