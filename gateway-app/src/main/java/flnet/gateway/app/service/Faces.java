package flnet.gateway.app.service;

import flnet.gateway.app.control.BrokerStatus;
import flnet.gateway.app.control.FaceStatus;
import flnet.gateway.app.control.ScannerStatus;

/** The faces that a gateway may have beside OPC UA and the page. */
record Faces(Face<BrokerStatus> mqtt, Face<ScannerStatus> ethernetIp) {
  FaceStatus status() {
    return new FaceStatus(mqtt.status().orElse(null), ethernetIp.status().orElse(null));
  }
}
