package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.control.ReloadReport;
import flnet.gateway.app.file.WholeFile;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.web.route.Route;
import flnet.gateway.core.Internal;
import flnet.gateway.core.history.History;
import flnet.gateway.opcua.GatewayServer;
import flnet.gateway.opcua.OpcUaSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The parts of a running gateway that the page acts on.
 *
 * @param server the OPC UA server, which is started before the page
 * @param captures the folder of the fault captures
 * @param support writes the support file, given the status files that it is to hold
 */
@Internal
public record Commissioning(
    List<TagEditor> networks,
    Supplier<ReloadReport> reload,
    GatewayServer server,
    History history,
    Supplier<FaceStatus> faces,
    OpcUaSettings opcua,
    Path captures,
    Function<Map<String, String>, WholeFile.Content> support) {

  /** Makes the routes. {@code status} gives the status files of the moment. */
  public List<Route> routes(Supplier<Map<String, String>> status) {
    Networks named = new Networks(networks);
    return Stream.of(
            new MemoryRoutes(named).routes(),
            new FinderRoutes(named).routes(),
            new ValueRoutes(named).routes(),
            new TagRoutes(named, reload).routes(),
            new AlarmRoutes(named).routes(),
            new SlaveRoutes(named).routes(),
            new TrendRoutes(named, history).routes(),
            new ClientRoutes(server, opcua).routes(),
            new FileRoutes(named, captures, out -> support.apply(status.get()).writeTo(out))
                .routes())
        .flatMap(List::stream)
        .toList();
  }
}
