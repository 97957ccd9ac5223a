package flnet.gateway.opcua;

import flnet.gateway.opcua.security.ServerCertificate;
import flnet.gateway.opcua.security.ServerSecurity;
import java.security.Security;
import java.util.Objects;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.server.ObjectTypeManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.VariableTypeManager;
import org.eclipse.milo.opcua.sdk.server.model.ObjectTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.model.VariableTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.servicesets.AttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.DiscoveryServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MethodServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.SessionServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.SubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.ViewServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.eclipse.milo.opcua.stack.core.types.DefaultDataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;

/** Milo's server with the gateway's endpoints, limits, access rules and services. */
final class MiloServer extends OpcUaServer {
  private static final String PRODUCT = "flnet-gateway";
  private static final String PRODUCT_URI = "urn:flnet-gateway:product";

  private final AccessController access = new NodeAccess(this);

  MiloServer(
      OpcUaSettings settings,
      ServerCertificate own,
      ServerSecurity security,
      Listener listener,
      Overload overload) {
    super(configure(settings, own, security), profile -> listener, new Services(overload));
    // Diagnostics would show every viewer the other sessions. They are off, and nobody can write
    // this.
    getAddressSpaceManager()
        .getManagedNode(NodeIds.Server_ServerDiagnostics_EnabledFlag)
        .map(UaVariableNode.class::cast)
        .ifPresent(
            flag -> {
              flag.setAccessLevel(AccessLevel.toValue(AccessLevel.READ_ONLY));
              flag.setUserAccessLevel(AccessLevel.toValue(AccessLevel.READ_ONLY));
            });
  }

  /** Loads the classes that take longest in a server's start, none of which needs a setting. */
  static void preload() {
    Stack.sharedEventLoop();
    NamespaceTable namespaces = new NamespaceTable();
    DefaultDataTypeManager.createAndInitialize(namespaces);
    ObjectTypeInitializer.initialize(namespaces, new ObjectTypeManager());
    VariableTypeInitializer.initialize(namespaces, new VariableTypeManager());
  }

  @Override
  public AccessController getAccessController() {
    return access;
  }

  private static OpcUaServerConfig configure(
      OpcUaSettings settings, ServerCertificate own, ServerSecurity security) {
    // Milo asks for this policy's signature by a name that only Bouncy Castle knows.
    if (settings.security().contains(OpcUaSettings.Policy.AES256_SHA256_RSA_PSS)
        && Security.getProvider(BouncyCastleProvider.PROVIDER_NAME) == null) {
      Security.addProvider(new BouncyCastleProvider());
    }
    String version =
        Objects.requireNonNullElse(
            MiloServer.class.getPackage().getImplementationVersion(), "unreleased");
    return OpcUaServerConfig.builder()
        .setApplicationName(LocalizedText.english(PRODUCT + "@" + HostNames.machine()))
        .setApplicationUri(own.applicationUri())
        .setProductUri(PRODUCT_URI)
        .setBuildInfo(
            new BuildInfo(PRODUCT_URI, PRODUCT, PRODUCT, version, version, DateTime.MIN_VALUE))
        .setEndpoints(Endpoints.configure(settings, own.certificate()))
        .setCertificateManager(security.certificates())
        .setIdentityValidator(security.logins(settings.anonymous()))
        .setLimits(new Limits())
        .setEncodingLimits(Limits.ENCODING)
        .build();
  }

  private record Services(Overload overload) implements ServiceSets {
    @Override
    public DiscoveryServiceSet createDiscoveryServiceSet(OpcUaServer server) {
      return new Endpoints.Discovery(server);
    }

    @Override
    public SessionServiceSet createSessionServiceSet(OpcUaServer server) {
      return new Endpoints.Sessions(server);
    }

    @Override
    public AttributeServiceSet createAttributeServiceSet(OpcUaServer server) {
      return new BoundedReads(server);
    }

    @Override
    public MethodServiceSet createMethodServiceSet(OpcUaServer server) {
      return new Audited.Calls(server);
    }

    @Override
    public SubscriptionServiceSet createSubscriptionServiceSet(OpcUaServer server) {
      return new BoundedSubscriptions(server);
    }

    @Override
    public MonitoredItemServiceSet createMonitoredItemServiceSet(OpcUaServer server) {
      return new BoundedItems(server, overload);
    }

    @Override
    public ViewServiceSet createViewServiceSet(OpcUaServer server) {
      return new OrderedBrowse(server);
    }
  }
}
