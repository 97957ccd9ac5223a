package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.loopback.LoopbackRing;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The ring thread's priority, which only root can grant and take away here. */
class RealTimeSystemIT extends OnSite {
  private static final String REAL_TIME = "line1/Self/RealTime";
  private static final String REFUSED = "refused a real-time priority";

  @Test
  void onlyTheRingThreadAndTheThreadOfItsPausesHaveIt() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitValue(REAL_TIME, true);

      assertThat(realTimeThreads(gateway.ringProcess().pid()))
          .containsExactlyInAnyOrder("FF 20 VM Thread", "FF 20 line1-ring-1-1");
      assertThat(realTimeThreads(gateway.pid())).isEmpty();
      assertThat(gateway.lines(REFUSED)).isEmpty();
    }
  }

  @Test
  void itCanBeTurnedOff() throws Exception {
    site.edit("token-watchdog", "realtime = false, token-watchdog");
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(client.awaitGood(REAL_TIME)).isEqualTo(false);
      assertThat(realTimeThreads(gateway.ringProcess().pid())).isEmpty();
      assertThat(gateway.lines(REFUSED)).isEmpty();
    }
  }

  @Test
  void aRefusalIsExplainedOnceForAllNetworks() throws Exception {
    site.edit(
        "web.enabled",
        "networks.line2 { address = " + LoopbackRing.claim().host(10) + " }\nweb.enabled");
    Launcher unprivileged =
        Launcher.built().through("prlimit", "--rtprio=0", "setpriv", "--bounding-set=-sys_nice");
    try (Launched gateway = unprivileged.start("run", "--config", site.config);
        UaClient client = site.connect(gateway)) {
      client.awaitWrite(Site.JOG, (short) 1);

      assertThat(client.awaitGood(REAL_TIME)).isEqualTo(false);
      assertThat(gateway.lines(REFUSED))
          .singleElement()
          .asString()
          .contains("LimitRTPRIO=20", "realtime = false");
    }
  }

  /** The threads of a process that are in a real-time class, as class, priority and name. */
  private static List<String> realTimeThreads(long process) {
    return Launcher.of("ps", "-L", "-p", process, "-o", "cls=,rtprio=,comm=")
        .run()
        .orFail()
        .lines()
        .map(line -> line.strip().replaceAll(" +", " "))
        .filter(line -> !line.startsWith("TS"))
        .toList();
  }
}
