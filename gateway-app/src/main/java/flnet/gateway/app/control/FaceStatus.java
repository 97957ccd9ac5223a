package flnet.gateway.app.control;

import flnet.gateway.core.Internal;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** How the optional faces are. Each is null unless it is configured. */
@Internal
public record FaceStatus(@Nullable BrokerStatus mqtt, @Nullable ScannerStatus ethernetIp) {
  public static final FaceStatus NONE = new FaceStatus(null, null);

  /** Returns this status with its problems translated. */
  public FaceStatus said(UnaryOperator<String> say) {
    return new FaceStatus(
        mqtt == null ? null : mqtt.said(say), ethernetIp == null ? null : ethernetIp.said(say));
  }
}
