package flnet.gateway.opcua.milo.service;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.OpcUaSettings;
import flnet.gateway.opcua.OpcUaSettings.Mode;
import flnet.gateway.opcua.OpcUaSettings.Policy;
import flnet.gateway.opcua.milo.connection.Exchange;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultDiscoveryServiceSet;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * One endpoint for each policy and mode. A client is told the URL that it dialled, with any path,
 * since that is the only one known to reach the server from where it is, be that by IP address, an
 * alias or through NAT.
 */
@Internal
public final class Endpoints {
  /**
   * The longest URL that is sent back to a client, which is also the most that a Hello can hold. It
   * needs a bound because each endpoint in an answer has the URL twice.
   */
  private static final int MAX_URL_CHARS = 4096;

  private Endpoints() {}

  public static String url(String host, int port) {
    return "opc.tcp://" + NetUtil.toSocketAddressString(host, port);
  }

  public static Set<EndpointConfig> configure(OpcUaSettings settings, X509Certificate certificate) {
    Set<EndpointConfig> endpoints = new LinkedHashSet<>();
    for (Mode mode : settings.modes()) {
      for (Policy listed : settings.security()) {
        if (listed != Policy.NONE || mode == settings.modes().get(0)) {
          endpoints.add(endpoint(settings, certificate, listed, mode));
        }
      }
    }
    return endpoints;
  }

  private static EndpointConfig endpoint(
      OpcUaSettings settings, X509Certificate certificate, Policy listed, Mode mode) {
    SecurityPolicy policy = SecurityPolicy.valueOf(listed.key());
    boolean open = policy == SecurityPolicy.None;
    EndpointConfig.Builder endpoint =
        EndpointConfig.newBuilder()
            .setBindAddress(settings.bind().getHostAddress())
            .setBindPort(settings.port())
            .setCertificate(certificate)
            .setSecurityPolicy(policy)
            .setSecurityMode(
                open ? MessageSecurityMode.None : MessageSecurityMode.valueOf(mode.key()));
    if (settings.anonymous().isPresent()) {
      endpoint.addTokenPolicy(
          new UserTokenPolicy("anonymous", UserTokenType.Anonymous, null, null, null));
    }
    SecurityPolicy forPassword = open ? SecurityPolicy.Basic256Sha256 : policy;
    endpoint.addTokenPolicy(
        new UserTokenPolicy(
            "username-" + forPassword.name(),
            UserTokenType.UserName,
            null,
            null,
            forPassword.getUri()));
    return endpoint.build();
  }

  /** The services GetEndpoints and FindServers, which answer with the URL that was dialled. */
  public static final class Discovery extends DefaultDiscoveryServiceSet {
    public Discovery(OpcUaServer server) {
      super(server);
    }

    @Override
    public GetEndpointsResponse onGetEndpoints(
        ServiceRequestContext context, GetEndpointsRequest request) {
      GetEndpointsResponse response = super.onGetEndpoints(context, request);
      return new GetEndpointsResponse(
          response.getResponseHeader(),
          at(dialled(context, request.getEndpointUrl()), response.getEndpoints()));
    }

    @Override
    public FindServersResponse onFindServers(
        ServiceRequestContext context, FindServersRequest request) {
      FindServersResponse response = super.onFindServers(context, request);
      String url = dialled(context, request.getEndpointUrl());
      return new FindServersResponse(
          response.getResponseHeader(),
          Lists.ofNullable(response.getServers()).stream()
              .map(server -> at(url, server))
              .toArray(ApplicationDescription[]::new));
    }
  }

  static String dialled(ServiceRequestContext context, @Nullable String requested) {
    for (String url : Arrays.asList(requested, Exchange.of(context).connection().dialledUrl())) {
      String host = url == null || url.length() > MAX_URL_CHARS ? null : EndpointUtil.getHost(url);
      if (url != null && host != null) {
        int path = url.indexOf('/', url.indexOf("://") + 3);
        return "opc.tcp://"
            + host
            + ":"
            + EndpointUtil.getPort(url)
            + (path < 0 ? "" : url.substring(path));
      }
    }
    return "opc.tcp://"
        + NetUtil.toSocketAddressString((InetSocketAddress) context.getChannel().localAddress());
  }

  static EndpointDescription[] at(String url, EndpointDescription @Nullable [] endpoints) {
    return Lists.ofNullable(endpoints).stream()
        .map(
            e ->
                new EndpointDescription(
                    url,
                    at(url, e.getServer()),
                    e.getServerCertificate(),
                    e.getSecurityMode(),
                    e.getSecurityPolicyUri(),
                    e.getUserIdentityTokens(),
                    e.getTransportProfileUri(),
                    e.getSecurityLevel()))
        .toArray(EndpointDescription[]::new);
  }

  private static ApplicationDescription at(String url, ApplicationDescription server) {
    return new ApplicationDescription(
        server.getApplicationUri(),
        server.getProductUri(),
        server.getApplicationName(),
        server.getApplicationType(),
        null,
        null,
        new String[] {url});
  }
}
