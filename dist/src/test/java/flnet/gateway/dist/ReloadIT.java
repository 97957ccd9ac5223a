package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.junit.jupiter.api.Test;

class ReloadIT extends OnSite {
  private static final String ADDED = "追加 { area = 2, word = 1, type = int16 }\n";

  @Test
  void reloadsTagsWithoutLeavingTheRing() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      List<DataValue> counts = client.subscribe(Site.COUNT);
      client.awaitWrite(Site.JOG, (short) 5);

      site.configure(Site.TAGS + ADDED);
      gateway.signal("HUP");
      gateway.awaitLine("Reloaded the tags of line1: 1 added, 0 changed, 0 removed");
      client.awaitValue("line1/Tags/追加", (short) 0);

      changesNothingForAFileWithErrors(gateway, client);
      reportsWhatNeedsARestart(gateway, client);

      site.configure(Site.TAGS);
      assertThat(client.call("line1/ReloadTags").getStatusCode().isGood()).isTrue();
      gateway.awaitLine("Reloaded the tags of line1: 0 added, 0 changed, 1 removed");
      assertThat(client.read("line1/Tags/追加").statusCode().value())
          .isEqualTo(StatusCodes.Bad_NodeIdUnknown);

      site.count(42);
      await().atMost(Launched.PATIENCE).until(() -> UaClient.good(counts).contains((short) 42));
      assertThat(counts).allMatch(value -> value.statusCode().isGood());
      client.awaitValue(Site.JOG, (short) 5);
      site.awaitOnRing(1025, 5);
    }
  }

  private void changesNothingForAFileWithErrors(Launched gateway, UaClient client)
      throws Exception {
    site.configure("Count { area = 2, word = 9000 }");
    gateway.signal("HUP");
    gateway.awaitLine("Nothing was reloaded");
    assertThat(gateway.lines("gateway.conf:6:")).singleElement().asString().contains("8191");
    assertThat(client.call("line1/ReloadTags").getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_ConfigurationError);
    assertThat(client.awaitGood("line1/LastError")).asString().contains("gateway.conf:6:");
    assertThat(client.browse("line1/Tags")).containsExactly("Setpoint", "Jog", "Count", "追加");
  }

  private void reportsWhatNeedsARestart(Launched gateway, UaClient client) throws Exception {
    site.configure(Site.TAGS + "Beyond { area = 2, word = 2300, writable = true }");
    site.edit("size = 1200", "size = 1300");
    site.edit("anonymous = engineer", "anonymous = viewer");
    gateway.signal("HUP");
    gateway.awaitLine("opcua changed, which needs a restart");
    gateway.awaitLine("areas of networks.line1 changed, which needs a restart");
    assertThat(client.browse("line1/Tags")).containsExactly("Setpoint", "Jog", "Count", "追加");
  }
}
