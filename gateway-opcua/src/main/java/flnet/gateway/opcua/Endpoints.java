package flnet.gateway.opcua;

import flnet.gateway.opcua.OpcUaSettings.Policy;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultDiscoveryServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSessionServiceSet;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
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
 * One endpoint for each policy. A client is told the host and port that it dialled, the only ones
 * known to reach the server from where it is, be that by IP address, an alias or through NAT.
 */
final class Endpoints {
  private Endpoints() {}

  static String url(String host, int port) {
    return "opc.tcp://" + NetUtil.toSocketAddressString(host, port);
  }

  static Set<EndpointConfig> configure(OpcUaSettings settings, X509Certificate certificate) {
    Set<EndpointConfig> endpoints = new LinkedHashSet<>();
    for (Policy listed : settings.security()) {
      SecurityPolicy policy = SecurityPolicy.valueOf(listed.key());
      boolean open = policy == SecurityPolicy.None;
      EndpointConfig.Builder endpoint =
          EndpointConfig.newBuilder()
              .setBindAddress(settings.bind().getHostAddress())
              .setBindPort(settings.port())
              .setCertificate(certificate)
              .setSecurityPolicy(policy)
              .setSecurityMode(
                  open ? MessageSecurityMode.None : MessageSecurityMode.SignAndEncrypt);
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
      endpoints.add(endpoint.build());
    }
    return endpoints;
  }

  /** GetEndpoints and FindServers. */
  static final class Discovery extends DefaultDiscoveryServiceSet {
    Discovery(OpcUaServer server) {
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

  /** CreateSession repeats the endpoints, and a client compares them with those it discovered. */
  static final class Sessions extends DefaultSessionServiceSet {
    Sessions(OpcUaServer server) {
      super(server);
    }

    @Override
    public CreateSessionResponse onCreateSession(
        ServiceRequestContext context, CreateSessionRequest request) throws UaException {
      CreateSessionResponse created = super.onCreateSession(context, request);
      return new CreateSessionResponse(
          created.getResponseHeader(),
          created.getSessionId(),
          created.getAuthenticationToken(),
          created.getRevisedSessionTimeout(),
          created.getServerNonce(),
          created.getServerCertificate(),
          at(dialled(context, request.getEndpointUrl()), created.getServerEndpoints()),
          created.getServerSoftwareCertificates(),
          created.getServerSignature(),
          created.getMaxRequestMessageSize());
    }
  }

  private static String dialled(ServiceRequestContext context, @Nullable String requested) {
    for (String url : Arrays.asList(requested, context.getEndpointUrl())) {
      String host = url == null ? null : EndpointUtil.getHost(url);
      if (host != null) {
        return "opc.tcp://" + host + ":" + EndpointUtil.getPort(url);
      }
    }
    return "opc.tcp://"
        + NetUtil.toSocketAddressString((InetSocketAddress) context.getChannel().localAddress());
  }

  private static EndpointDescription[] at(String url, EndpointDescription @Nullable [] endpoints) {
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
