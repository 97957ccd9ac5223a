package flnet.gateway.mqtt.link;

import com.hivemq.client.mqtt.exceptions.ConnectionFailedException;
import com.hivemq.client.mqtt.exceptions.MqttDecodeException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import flnet.gateway.core.log.Quoting;
import flnet.gateway.mqtt.link.Failure.Kind;
import flnet.gateway.mqtt.settings.MqttSettings;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Puts each way in which a connection can fail into words that name the cause and the fix. */
record Diagnosis(MqttSettings settings) {
  private static final int MAX_CAUSES = 16;
  private static final int MAX_DETAIL_CHARS = 200;

  static Throwable unwrapped(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  /** Explains the end of a link. {@code connected} says whether the broker had accepted it. */
  Failure of(Throwable failure, boolean connected) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    if (failure instanceof Mqtt5ConnAckException refusal) {
      return new Failure(Kind.OTHER, refusedLogin(refusal.getMqttMessage().getReasonCode()));
    }
    if (failure instanceof Mqtt3ConnAckException refusal) {
      return new Failure(
          Kind.OTHER,
          refusedLogin(
              switch (refusal.getMqttMessage().getReturnCode()) {
                case UNSUPPORTED_PROTOCOL_VERSION ->
                    Mqtt5ConnAckReasonCode.UNSUPPORTED_PROTOCOL_VERSION;
                case IDENTIFIER_REJECTED -> Mqtt5ConnAckReasonCode.CLIENT_IDENTIFIER_NOT_VALID;
                case BAD_USER_NAME_OR_PASSWORD, NOT_AUTHORIZED ->
                    Mqtt5ConnAckReasonCode.NOT_AUTHORIZED;
                default -> Mqtt5ConnAckReasonCode.SERVER_UNAVAILABLE;
              }));
    }
    if (has(causes, MqttDecodeException.class)) {
      return new Failure(
          Kind.OTHER,
          connected && says(causes, "maximum packet size")
              ? "The broker has sent a message of more than 1 MiB, which ends a connection of MQTT 3.1.1. Find its sender and clear it if it is retained, or set mqtt.version to 5."
              : "The answer is not MQTT of the chosen version. Check the port in mqtt.broker, and try the other mqtt.version.");
    }
    if (says(causes, "Timeout while")) {
      return new Failure(Kind.OTHER, silent(connected));
    }
    if (failure instanceof Mqtt5DisconnectException goodbye) {
      return new Failure(Kind.OTHER, dismissed(goodbye.getMqttMessage().getReasonCode()));
    }
    if (!connected && has(causes, SSLException.class)) {
      return new Failure(Kind.UNREACHED, tls(causes));
    }
    if (failure instanceof ConnectionFailedException) {
      return new Failure(Kind.UNREACHED, unreached(causes));
    }
    return new Failure(
        Kind.CLOSED,
        connected
            ? "The broker has closed the connection. If it was not stopped, look for the reason in its log."
            : closedAtOnce());
  }

  Failure unusable(Exception cause) {
    return new Failure(
        Kind.UNREACHED,
        "The connection cannot be set up (%s). Check the password and the files of mqtt.tls."
            .formatted(detail(cause)));
  }

  Failure notSubscribed(List<String> filters) {
    return new Failure(
        Kind.OTHER,
        "The broker has not granted the subscription to %s. Allow it in the broker's access list."
            .formatted(String.join(", ", filters)));
  }

  /** Explains why one message was not delivered over a link that goes on. */
  String refusal(Throwable cause) {
    return cause instanceof Mqtt5PubAckException refused
        ? "The broker refuses messages (%s). Check its access list and its limits."
            .formatted(refused.getMqttMessage().getReasonCode())
        : "A message is larger than the broker allows. Raise the broker's packet limit, or leave the tag out of mqtt.publish.";
  }

  private String refusedLogin(Mqtt5ConnAckReasonCode reason) {
    return switch (reason) {
      case BAD_USER_NAME_OR_PASSWORD, NOT_AUTHORIZED, BAD_AUTHENTICATION_METHOD ->
          settings.login().username() == null
              ? "The broker refuses a client with no login. Set mqtt.username and mqtt.password-file."
              : "The broker refuses the user name or the password. Check mqtt.username and the first line of mqtt.password-file, and the broker's access list.";
      case UNSUPPORTED_PROTOCOL_VERSION ->
          "The broker does not speak this version of MQTT. Try the other mqtt.version.";
      case CLIENT_IDENTIFIER_NOT_VALID ->
          "The broker refuses the client id. Set mqtt.client-id to one of up to 23 letters and digits.";
      case RETAIN_NOT_SUPPORTED, QOS_NOT_SUPPORTED -> unsupported();
      default ->
          "The broker refuses the connection (%s). Look for the reason in its log."
              .formatted(reason);
    };
  }

  private String dismissed(Mqtt5DisconnectReasonCode reason) {
    return switch (reason) {
      case SESSION_TAKEN_OVER ->
          "Another client has connected with the same client id, perhaps a second gateway. Give each gateway its own mqtt.edge-node, or its own mqtt.client-id.";
      case PACKET_TOO_LARGE ->
          "The broker has ended the connection because a message was too large. Raise the broker's packet limit, or publish fewer tags.";
      case RETAIN_NOT_SUPPORTED, QOS_NOT_SUPPORTED -> unsupported();
      default ->
          "The broker has ended the connection (%s). If it was not stopped, look for the reason in its log."
              .formatted(reason);
    };
  }

  private static String unsupported() {
    return "The broker does not offer QoS 1 or retained messages. Allow both in its configuration.";
  }

  private static String silent(boolean connected) {
    return connected
        ? "The broker has stopped answering. Check the broker and the network, and on a slow line raise mqtt.keep-alive."
        : "The broker takes the connection and does not answer. Check that it is running well, and the port in mqtt.broker.";
  }

  private String closedAtOnce() {
    return settings.broker().tls()
        ? "The broker closes the connection before the login. If the port has no TLS, write tcp:// in mqtt.broker. Otherwise the broker may want a certificate in mqtt.tls.cert-file."
        : "The broker closes the connection before the login. Check the port in mqtt.broker, and write ssl:// there if it has TLS. Otherwise try the other mqtt.version.";
  }

  private String unreached(List<Throwable> causes) {
    if (has(causes, UnknownHostException.class)) {
      return "The broker's name cannot be resolved. Check mqtt.broker and this machine's DNS.";
    }
    if (has(causes, ConnectException.class) && says(causes, "refused")) {
      return "Nothing listens at the broker's port. Start the broker, or correct mqtt.broker.";
    }
    if (has(causes, SocketException.class) && !says(causes, "reset")) {
      return "The broker's machine cannot be reached. Check mqtt.broker, the network and the firewall.";
    }
    return closedAtOnce();
  }

  private String tls(List<Throwable> causes) {
    if (has(causes, CertificateExpiredException.class)
        || has(causes, CertificateNotYetValidException.class)) {
      return "The broker's certificate has expired or is not valid yet. Renew it, or correct this machine's clock.";
    }
    if (says(causes, "No subject alternative") || says(causes, "No name matching")) {
      return "The broker's certificate is not issued for the name %s. Use a name from the certificate in mqtt.broker, or issue a new one."
          .formatted(settings.broker().host());
    }
    if (has(causes, CertificateException.class)) {
      return "The broker's certificate is not signed by a trusted authority. Set mqtt.tls.ca-file to the certificate of its issuer.";
    }
    if (says(causes, "alert") && (says(causes, "certificate") || says(causes, "unknown_ca"))) {
      return "The broker wants a client certificate that it trusts. Check mqtt.tls.cert-file and mqtt.tls.key-file.";
    }
    if (has(causes, SslHandshakeTimeoutException.class)) {
      return silent(false);
    }
    if (has(causes, NotSslRecordException.class)) {
      return "The broker's port has no TLS. Write tcp:// in mqtt.broker, or name its port for TLS.";
    }
    return "The TLS handshake has failed (%s). Check that the port has TLS 1.2 or 1.3, and whether the broker wants a certificate in mqtt.tls.cert-file."
        .formatted(detail(causes.get(causes.size() - 1)));
  }

  private static boolean has(List<Throwable> causes, Class<?> kind) {
    return causes.stream().anyMatch(kind::isInstance);
  }

  /**
   * Neither Java nor the client has a class for each of these causes, so only their texts tell them
   * apart.
   */
  private static boolean says(List<Throwable> causes, String text) {
    return causes.stream().anyMatch(cause -> String.valueOf(cause.getMessage()).contains(text));
  }

  private static String detail(Throwable cause) {
    return Quoting.quote(
        Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName()),
        MAX_DETAIL_CHARS);
  }
}
