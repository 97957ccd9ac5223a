package flnet.gateway.dist.bench;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import flnet.gateway.dist.BrokerClient;
import flnet.gateway.dist.Mosquitto;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/**
 * A birth of 100,000 tags, from a host's request until the host has it, and the token meanwhile.
 */
final class Births {
  private static final int REQUESTS = 11;

  private Births() {}

  static void run(Bench bench) throws Exception {
    BlockingQueue<Mqtt5Publish> births = new LinkedBlockingQueue<>();
    try (Gateway gateway = new Gateway(68, Tags.hocon(Tags.MANY));
        Mosquitto broker = new Mosquitto(gateway.folder, "");
        BrokerClient host =
            new BrokerClient(
                broker,
                message -> {
                  if (message.getTopic().toString().contains("/DBIRTH/")) {
                    births.add(message);
                  }
                })) {
      gateway.publishTo(broker, "Bench", "");
      Proc process = gateway.start();
      try (Ring ring = Tags.ring()) {
        ring.pause(1000);
        ring.compare(Duration.ZERO);
        Mqtt5Publish birth = next(births);
        bench.warmUp(10);
        ring.report();
        double[] millis = new double[REQUESTS];
        double pss = 0;
        for (int i = 0; i < REQUESTS; i++) {
          long asked = System.nanoTime();
          host.publish(
              "spBv1.0/Plant/NCMD/Bench",
              Payload.newBuilder()
                  .setTimestamp(System.currentTimeMillis())
                  .addMetrics(
                      Payload.Metric.newBuilder()
                          .setName("Node Control/Rebirth")
                          .setBooleanValue(true))
                  .build()
                  .toByteArray(),
              false);
          birth = next(births);
          millis[i] = (System.nanoTime() - asked) / 1e6;
          pss = Math.max(pss, process.pssMegabytes());
          Thread.sleep(2000);
        }
        Ring.Figures figures = ring.report();
        Arrays.sort(millis);
        bench.report.atLeast(
            "Tags with a value in the birth",
            (double)
                BrokerClient.decode(birth).getMetricsList().stream()
                    .filter(Payload.Metric::hasIntValue)
                    .count(),
            "",
            Tags.MANY);
        bench.report.figure("Its size", birth.getPayloadAsBytes().length / 1e6, "MB");
        bench.report.figure("From the request to the host, median", millis[REQUESTS / 2], "ms");
        bench.report.figure("From the request to the host, worst", millis[REQUESTS - 1], "ms");
        bench.report.figure("PSS just after a birth", pss, "MB");
        TokenResponse.printUnderLoad(bench.report, "", figures);
      }
    }
  }

  private static Mqtt5Publish next(BlockingQueue<Mqtt5Publish> births) throws InterruptedException {
    return Objects.requireNonNull(births.poll(1, TimeUnit.MINUTES), "No birth came");
  }
}
