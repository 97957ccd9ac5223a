package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;

import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;

/** The history through the built launcher. */
class HistoryIT extends OnWatchedSite {
  @Test
  void aPulseSurvivesAKillAndTheTimeAfterThatIsBad() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      client.awaitRecorded(JAM, false);
      jam();
      site.send((short) 7);
      client.awaitRecorded(Site.COUNT, (short) 7);
      gateway.kill();
    }
    assertThat(site.exported("Jam")).containsSubsequence("false,Good", "true,Good", "false,Good");

    site.count(8);
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(client.awaitRecorded(Site.COUNT, (short) 8))
          .extracting(
              value ->
                  value.statusCode().isGood() ? value.value().value() : value.statusCode().value())
          .containsSubsequence((short) 7, StatusCodes.Bad_DataLost, (short) 8);
      assertThat(anyone.get("/api/trend?tag=" + Site.COUNT).ok().at("lines.1.points")).isNotEmpty();
      assertThat(gateway.stop().status()).isZero();
    }
    assertThat(site.exported(Site.COUNT)).contains("8,Good").endsWith(",Bad_DataLost");
  }

  @Test
  void aReloadBeginsTheHistoryAndItsExportIsSafeInASpreadsheet() throws Exception {
    site.edit(TAGS, Site.TAGS);
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(site.data().resolve("history")).doesNotExist();
      Launched.Result none =
          Launcher.built().run("history", "export", "--config", site.config, "--tag", "Count");
      assertThat(none.status()).isEqualTo(2);
      assertThat(none.err()).contains("give it history = true").doesNotContain("Exception");

      site.edit(
          Site.TAGS,
          Site.TAGS
              + """
          品番 { area = 2, word = 2, type = string, length = 4, history = true }
          Level { area = 2, word = 4, type = int16, history = true }
          """);
      gateway.signal("HUP");
      gateway.awaitLine("2 added");
      site.send(
          (short) 0, (short) 0, (short) ('1' << 8 | '='), (short) ('1' << 8 | '+'), (short) -3);
      client.awaitRecorded("line1/Tags/品番", "=1+1");

      String csv =
          Launcher.built()
              .with("TZ", "Asia/Tokyo")
              .run(
                  "history",
                  "export",
                  "--config",
                  site.config,
                  "--tag",
                  "品番",
                  "Level",
                  "--from",
                  "1h")
              .orFail();
      assertThat(csv)
          .startsWith("\uFEFFtime,tag,value,status\r\n")
          .contains("+09:00,line1/Tags/品番,'=1+1,Good\r\n", "+09:00,line1/Tags/Level,-3,Good\r\n");
    }
  }

  @Test
  void withNoSqliteTheGatewayRunsAndSaysWhatToDo() throws Exception {
    Launcher launcher = Launcher.built().with("JAVA_OPTS", "-Dorg.sqlite.tmpdir=/no/such/folder");
    try (Launched gateway = site.start(launcher);
        UaClient client = site.connect(gateway)) {
      assertThat(gateway.awaitLine("Cannot record the history")).contains("org.sqlite.tmpdir=DIR");
      site.count(3);
      client.awaitValue(Site.COUNT, (short) 3);
      assertThat(gateway.output()).doesNotContain("\tat ");
    }
  }
}
