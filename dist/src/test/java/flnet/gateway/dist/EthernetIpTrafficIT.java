package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.IoDatagram;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.Scanner;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** How the EtherNet/IP adapter serves its scanners beside other traffic on real sockets. */
class EthernetIpTrafficIT extends OnAdapter {
  /**
   * The procedures repeat their requests for a minute, in which no round differs from the one
   * before.
   */
  private static final int ROUNDS = 8;

  /**
   * This is far more than the system's buffers and the adapter's together can hold of the replies.
   */
  private static final int MAX_UNREAD_REQUESTS = 2_000_000;

  @Test
  @DisplayName(
      "P9.4, P9.5 serves six class 3 connections while OPC UA is connected before them and HTTP during them")
  void servesMessagesBesideOtherProtocols() throws Exception {
    try (Launched gateway = site.start();
        UaClient before = site.connect(gateway)) {
      Map<Scanner, List<Opened>> sessions = new LinkedHashMap<>();
      for (InetAddress own : List.of(writer, reader, panel)) {
        Scanner session = connect(own);
        sessions.put(session, List.of(session.open(class3()), session.open(class3())));
      }

      for (int round = 0; round < ROUNDS; round++) {
        for (Map.Entry<Scanner, List<Opened>> each : sessions.entrySet()) {
          Scanner session = each.getKey();
          assertThat(session.request(each.getValue().get(0), Cip.get(1, 1, 1)).value())
              .isEqualTo("FF FF");
          assertThat(session.request(each.getValue().get(1), Cip.get(1, 1, 2)).value())
              .isEqualTo("0C 00");
          assertThat(session.request(Cip.get(1, 1, 3)).value()).isEqualTo("01 00");
        }
        site.count(round);
        before.awaitValue(Site.COUNT, (short) round);
        assertThat(status("messageConnections")).isEqualTo("6");
      }

      assertThat(status("timeouts")).isEqualTo("0");
      sessions.keySet().iterator().next().close();
      awaitStatus("messageConnections", "4");
    }
  }

  @Test
  void aScannerThatSendsGarbageOrNeverReadsStopsNobodysInputs() throws IOException {
    try (Launched gateway = startInRing()) {
      IoLink link = drive(PRESS, 1, 2);
      sendGarbage();
      link.awaitGoodInput();
      try (Socket halfway = socket();
          Socket deaf = socket()) {
        byte[] register = Encapsulation.registerSession().toBytes();
        halfway.getOutputStream().write(register, 0, 5);
        assertTimeoutPreemptively(
            Launched.PATIENCE,
            () ->
                assertThatThrownBy(() -> askWithoutReading(deaf))
                    .isInstanceOf(SocketException.class));
        halfway.getOutputStream().write(register, 5, register.length - 5);
        assertThat(
                Encapsulation.parse(halfway.getInputStream().readNBytes(register.length)).handle())
            .isNotZero();
      }

      link.run(3, 4);
      awaitOutput(PRESS, 3, 4);
      link.awaitGoodInput();

      assertThat(status("timeouts")).isEqualTo("0");
      assertThat(status("packetsIgnored")).isNotEqualTo("0");
      OnBroker.assertNoStackTrace(gateway);
    }
  }

  private static OpenRequest class3() {
    return OpenRequest.explicit().intervalMillis(250).multiplier(7);
  }

  private Socket socket() throws IOException {
    Socket socket = new Socket(adapter, Encapsulation.PORT, reader, 0);
    socket.setSoTimeout((int) Launched.PATIENCE.toMillis());
    return socket;
  }

  /** Sends random bytes to all three ports, in datagrams from empty to longer than any packet. */
  private void sendGarbage() throws IOException {
    Random random = new Random(1);
    try (DatagramSocket datagrams = new DatagramSocket(0, reader)) {
      for (int size = 0; size < 3000; size += 24) {
        byte[] garbage = new byte[size];
        random.nextBytes(garbage);
        datagrams.send(new DatagramPacket(garbage, size, adapter, IoDatagram.PORT));
        datagrams.send(new DatagramPacket(garbage, size, adapter, Encapsulation.PORT));
        try (Socket socket = socket()) {
          socket.getOutputStream().write(garbage);
        } catch (SocketException e) {
          // The adapter may close the socket before all has been sent.
        }
      }
    }
  }

  private static void askWithoutReading(Socket socket) throws IOException {
    byte[] request = Encapsulation.listIdentity().toBytes();
    OutputStream out = new BufferedOutputStream(socket.getOutputStream());
    for (int i = 0; i < MAX_UNREAD_REQUESTS; i++) {
      out.write(request);
    }
  }
}
