package flnet.gateway.opcua.milo;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.GatewayServer;
import flnet.gateway.opcua.HostNames;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.milo.connection.Handshakes;
import flnet.gateway.opcua.milo.encoding.Codecs;
import flnet.gateway.opcua.milo.service.BoundedAttributes;
import flnet.gateway.opcua.milo.service.BoundedCalls;
import flnet.gateway.opcua.milo.service.BoundedItems;
import flnet.gateway.opcua.milo.service.BoundedSubscriptions;
import flnet.gateway.opcua.milo.service.Endpoints;
import flnet.gateway.opcua.milo.service.PagedBrowse;
import flnet.gateway.opcua.milo.service.Sessions;
import flnet.gateway.opcua.milo.service.ValueSizes;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.ServerCertificate;
import flnet.gateway.opcua.security.ServerSecurity;
import flnet.gateway.opcua.security.Warnings;
import flnet.gateway.opcua.space.GatewayNamespace;
import io.netty.buffer.PooledByteBufAllocator;
import java.net.InetSocketAddress;
import java.security.Security;
import java.util.Objects;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.sdk.server.ObjectTypeManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.VariableTypeManager;
import org.eclipse.milo.opcua.sdk.server.model.ObjectTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.model.VariableTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.DefaultDataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.jspecify.annotations.Nullable;

/** Milo's server with the gateway's endpoints, limits, access rules and services. */
@Internal
public final class MiloServer extends OpcUaServer {
  private static final String PRODUCT = "flnet-gateway";
  private static final String PRODUCT_URI = "urn:flnet-gateway:product";

  /** The path of every endpoint, as Milo sees it. */
  private static final String PATH = "/";

  /**
   * A transport that binds nothing. Milo binds as it starts, and would hide why that failed, so the
   * gateway binds its own socket afterwards.
   */
  private static final OpcServerTransport NO_TRANSPORT =
      new OpcServerTransport() {
        @Override
        public void bind(ServerApplicationContext server, InetSocketAddress address) {}

        @Override
        public void unbind() {}
      };

  private final AccessController access = new NodeAccess(this);
  private final Warnings warnings = new Warnings(GatewayServer.class);

  /**
   * The context that decodes ExtensionObjects within bounds. It is null while Milo's constructor
   * runs, which already calls {@link #getStaticEncodingContext}.
   */
  private final @Nullable EncodingContext bounded = Codecs.forStructures(plainEncoding());

  public MiloServer(OpcUaSettings settings, ServerCertificate own, ServerSecurity security) {
    super(configure(settings, own, security), profile -> NO_TRANSPORT);
  }

  /** Puts the gateway's services in the place of Milo's. Call it before clients can connect. */
  public void serve(GatewayNamespace namespace, Overload overload, Handshakes handshakes) {
    ValueSizes sizes = new ValueSizes(this, namespace);
    addServiceSet(PATH, new Endpoints.Discovery(this));
    addServiceSet(PATH, new Sessions(this, handshakes));
    addServiceSet(PATH, new BoundedAttributes(this, sizes, namespace.historyReads()));
    addServiceSet(PATH, new BoundedCalls(this));
    addServiceSet(PATH, new BoundedSubscriptions(this));
    addServiceSet(PATH, new BoundedItems(this, overload, sizes));
    addServiceSet(PATH, new PagedBrowse(this, namespace));
    ClosedSessions.follow(this);
  }

  /** Milo's own context, whose decoder has no bounds. */
  public EncodingContext plainEncoding() {
    return super.getStaticEncodingContext();
  }

  @Override
  public EncodingContext getStaticEncodingContext() {
    return bounded == null ? plainEncoding() : bounded;
  }

  /**
   * Wraps a service so that an unchecked exception, or a stack overflow on a certificate, is
   * answered with Bad_InternalError. Milo would never answer that request.
   */
  @Override
  protected @Nullable ServiceHandler getServiceHandler(String path, Service service) {
    ServiceHandler handler = super.getServiceHandler(path, service);
    if (handler == null || handler instanceof AsyncServiceHandler) {
      return handler;
    }
    return (context, request) -> {
      try {
        return handler.handle(context, request);
      } catch (RuntimeException | StackOverflowError e) {
        warnings.warn(
            "A "
                + request.getClass().getSimpleName()
                + " from "
                + LogText.address(context.clientAddress())
                + " failed unexpectedly: "
                + LogText.quote(e.toString()));
        throw new UaException(StatusCodes.Bad_InternalError, e);
      }
    };
  }

  /** Loads the classes that take longest in a server's start, none of which needs a setting. */
  public static void preload() {
    PooledByteBufAllocator.DEFAULT.buffer().release();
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
}
