package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.sim.SimulatedPlc;
import flnet.gateway.core.transport.NetworkSettings;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Commissioning in Chromium, through the built launcher. */
class CommissioningSystemIT extends OnPage {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final String PLC =
      "plcs.Press { node = 1, model = mitsubishi-q, devices.W { area = 2, word = 0, first = 0x100 } }\ntags {";

  @Test
  void fromAMonitorWithNoTagsAndNoUserToAForeignClientThatReadsTheNewTag() throws Exception {
    Files.delete(site.data().resolve("users"));
    site.edit(Site.TAGS, "");
    site.edit("tags {", "mode = monitor\n" + PLC);
    site.edit(", security = [None], anonymous = engineer", "");
    NodeSettings second = NodeSettings.builder(2).area2(64, 2).tokenWatchdogMillis(255).build();
    try (SimulatedPlc restless =
        new SimulatedPlc(
            new NetworkSettings("restless", site.ring.address(2), second), counter())) {
      restless.start();
      try (Launched gateway = startInRing();
          Browser browser = new Browser()) {
        browser.resize(1360, 900);
        browser.saveDownloadsIn(folder);
        browser.open("http://127.0.0.1:" + webPort + "/?lang=en");
        browser.awaitText("#tags", "There are no tags yet");
        addTheUserThatThePageAsksFor(browser);

        String nodeId = findTheButtonAndNameIt(browser);
        site.peer.preset(List.of(CyclicWrite.bit(Area.TWO, 3, 9, true)));

        assertThat(connectAndRead(browser, nodeId)).contains("Good true");
        assertThat(browser.complaints()).isEmpty();
        assertThat(gateway.lines("ERROR")).isEmpty();
      }
    }
    assertThat(audit()).contains("action=tag-save user=\"me\"", "action=trust user=\"me\"");
  }

  @Test
  void onAPhoneInJapaneseOverHttpsByKeyboardAlone() throws Exception {
    site.edit("tags {", PLC);
    site.edit("web.port", "web { tls = true, anonymous = none }, web.port");
    site.count(1234);
    try (Launched gateway = site.start();
        Browser browser = new Browser()) {
      gateway.awaitLine("Joined the ring");
      browser.resize(360, 740);
      browser.open("https://127.0.0.1:" + webPort + "/?lang=ja");
      enter(browser, "#unlock", "ログイン");
      assertThat(browser.texts("main")).isEmpty();
      browser.awaitText("#login");
      browser.press("engineer" + Browser.TAB + "guess" + Browser.ENTER);
      browser.awaitText("#login .report", "パスワードが違います");
      browser.press(Api.PASSWORD + Browser.ENTER);
      browser.awaitText("#tags tr", "Count", "1234", "正常");
      browser.awaitText("#events tr", "としてリングに参加しました");
      browser.assertFits("status");

      enter(browser, "#views button", "メモリ");
      browser.awaitText("#raw tr", "2:0", "Press:W100", "0x04D2");
      site.count(1235);
      browser.awaitText("#raw .lit", "0x04D3");
      browser.assertFits("memory");
      enter(browser, "#raw .word button", "2:1");
      browser.awaitText("#tag-form .live", "正常");
      browser.press("荷重" + Browser.TAB + "Press:W1G" + Browser.ENTER);
      browser.awaitText("#tag-form .problems", "16 進数の数字ではありません");
      browser.assertFits("form");
      browser.press("\uE00300" + Browser.ENTER);
      browser.awaitText("#tag", "ns=2;s=line1/Tags/Press/荷重", "1235");
      browser.press(Browser.ESCAPE);
      await().atMost(Launched.PATIENCE).until(() -> browser.texts("dialog").isEmpty());

      enter(browser, "#views button", "タグ");
      enter(browser, "#tags button", "Jog");
      browser.tabTo("#tag [name=value]", "");
      browser.press("77" + Browser.ENTER);
      browser.awaitText("#confirm", "Jog", "77");
      browser.assertFits("confirm");
      assertThat(site.peer.snapshot().word(Area.TWO, 1025)).isZero();
      enter(browser, "#confirm .danger", "書き込む");
      browser.awaitText("#tag", "書込みを送信しました");
      site.awaitOnRing(1025, 77);
      browser.press(Browser.ESCAPE);
      for (String view : List.of("変化を探す", "接続", "サポート")) {
        enter(browser, "#views button", view);
        browser.assertFits(
            browser.run("return new URLSearchParams(location.search).get('view')").getAsString());
      }

      Launcher.built().run("user", "remove", "engineer", "--config", site.config).orFail();
      browser.awaitText("#locked", "ログインが必要です");
      assertThat(browser.texts("main")).isEmpty();
    }
  }

  @Test
  void listsVersionsAndLowRolesWithNamesThatLookLikeMarkup() throws Exception {
    try (Launched gateway = startInRing();
        Browser browser = new Browser()) {
      browser.resize(1360, 900);
      browser.saveDownloadsIn(folder);
      browser.open("http://127.0.0.1:" + webPort + "/?lang=en&view=tags");
      browser.click("#tag-upload");
      logIn(browser, "operator");
      browser.awaitText("#login", "needs the role engineer, and operator has the role operator");
      logIn(browser, "engineer");
      browser.choose(
          "#upload [name=file]",
          Files.writeString(folder.resolve("bad.csv"), "name,area,word\nA,2,0\nB,2," + MARKUP));
      browser.click("#upload .primary");
      browser.awaitText("#upload .problems li", "Row 3, column C", MARKUP, "is not a whole number");
      site.count(5);
      String list = "name,area,word,unit,description\n%1$s,2,0,%1$s,%1$s\n".formatted(MARKUP);
      browser.choose(
          "#upload [name=file]", Files.writeString(folder.resolve(MARKUP + ".csv"), list));
      browser.click("#upload .primary");
      browser.awaitText("#draft tr", MARKUP, "Add", "5 " + MARKUP, "Good");
      browser.screenshot("difference");
      browser.click("#draft .primary");

      editWhileAnotherDoes(browser);

      browser.click("#tag-download");
      browser.click("#download .primary");
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> Files.exists(folder.resolve("line1-tags.xlsx")));
      browser.click("#tag-versions");
      browser.awaitText("#versions tr", "engineer", "Uploaded " + MARKUP);
      assertThat(browser.texts("main img, dialog img")).isEmpty();
      browser.click("#versions tr:last-child button");
      browser.awaitText("#draft", "to remove: 1");
      browser.click("#draft .danger");
      browser.awaitText("#found", "of 3");
      assertThat(browser.complaints())
          .allMatch(line -> line.toString().matches(".*status of (400|409).*"));
      assertThat(gateway.lines("ERROR")).isEmpty();
    }
  }

  private void editWhileAnotherDoes(Browser browser) {
    browser.click("#tags button", MARKUP);
    browser.click("#tag .edit");
    browser.type("#tag-form [name=unit]", "mine");
    Api other = anyone.as("engineer");
    other
        .post(
            "/api/tags/save",
            "{revision: '%s', name: '%s', replaces: '%2$s', keys: {area: 2, word: 0, unit: theirs}}",
            other.get("/api/tags").at("revision"),
            MARKUP)
        .ok();
    for (int attempt = 0; attempt < 2; attempt++) {
      browser.click("#tag-form .primary");
      browser.awaitText("#tag-form .report", "Somebody has changed or removed this tag");
    }
    browser.click("#tag-form .cancel");
    browser.awaitText("#tags tr", MARKUP, "theirs");
  }

  private void addTheUserThatThePageAsksFor(Browser browser) {
    browser.awaitText("#no-user code", "user add NAME --role engineer");
    String words =
        browser
            .texts("#no-user code")
            .get(0)
            .replace("NAME", "me")
            .replaceFirst("flnet-gateway", "");
    Launcher.of("sh", "-c", "\"$0\"" + words, Launcher.INSTALL.resolve("bin/flnet-gateway"))
        .runWithInput(Api.PASSWORD + "\n")
        .orFail();
    await().atMost(Launched.PATIENCE).until(() -> browser.texts("#no-user").isEmpty());
  }

  private String findTheButtonAndNameIt(Browser browser) throws IOException {
    browser.click("#views [value=changes]");
    browser.click("#find-quiet");
    logIn(browser, "me");
    browser.awaitText("#find-figures", "always move: 1");
    // The quiet spell lasts until the other node's counter has moved in five bits.
    IntSupplier counter =
        () ->
            Integer.parseInt(
                anyone.get("/api/memory?area=2&word=64&count=1").at("words.0.values.uint16"));
    int first = counter.getAsInt();
    await().atMost(Launched.PATIENCE).until(() -> counter.getAsInt() > first + 32);
    browser.click("#find-watch");
    browser.awaitText("#moved", "Nothing else has moved");
    // Two writes to one bit never share a turn, and the second follows in the next.
    List<CompletableFuture<Void>> pulse =
        Stream.of(true, false)
            .map(on -> site.peer.write(List.of(CyclicWrite.bit(Area.TWO, 3, 9, on))))
            .toList();
    pulse.forEach(CompletableFuture::join);
    browser.awaitText("#moved tr", "2:3 Press:W103", "0x0000 → 0x0200", "\t2\t");
    browser.screenshot("changes");
    browser.click("#moved button", "Bit 9 (W103.9)");
    browser.awaitText("#tag-form .live", "false", "Good");
    browser.press("Start" + Browser.ENTER);
    browser.awaitText("#tag", "The tag is saved");
    String nodeId = browser.texts("#tag code").get(0);
    assertThat(nodeId).isEqualTo("ns=2;s=line1/Tags/Press/Start");
    browser.click("#tag .cancel");
    return nodeId;
  }

  private String connectAndRead(Browser browser, String nodeId) throws IOException {
    browser.click("#views [value=connect]");
    browser.click("#certificate-download");
    Path downloaded = folder.resolve("flnet-gateway.der");
    await().atMost(Launched.PATIENCE).until(() -> Files.exists(downloaded));
    assertThat(downloaded).hasSameBinaryContentAs(site.data().resolve("pki/own/server.der"));
    Path pki = folder.resolve("client");
    NodeClient.trust(site, pki);
    browser.awaitText("#endpoints code", "opc.tcp://");
    String url = browser.texts("#endpoints code").get(0);
    assertThat(NodeClient.script("read.js").run(url, pki, nodeId).status()).isOne();

    browser.awaitText("#refused tr", "node-test", "Its certificate is not trusted");
    browser.screenshot("connect");
    browser.click("#refused button", "Trust");
    String fingerprint =
        Launcher.of(
                "openssl",
                "x509",
                "-noout",
                "-fingerprint",
                "-sha1",
                "-in",
                pki.resolve("own/certs/client_certificate.pem"))
            .run()
            .orFail();
    assertThat(fingerprint.replace(":", ""))
        .contains("=" + browser.texts("#confirm .thumbprint").get(0).replace(" ", ""));
    browser.click("#confirm .danger");
    browser.awaitText("#certificates tr", "node-test", "Trusted");
    String read = NodeClient.script("read.js").run(url, pki, nodeId).orFail();

    browser.click("#certificates .untrust");
    browser.click("#confirm .danger");
    browser.awaitText("#certificates", "No certificate is trusted");
    assertThat(NodeClient.script("read.js").run(url, pki, nodeId).status()).isOne();
    return read;
  }

  private static SimulatedPlc.Program counter() {
    AtomicInteger scans = new AtomicInteger();
    return (inputs, memory) ->
        List.of(CyclicWrite.words(Area.TWO, 64, (short) scans.incrementAndGet()));
  }

  private static void logIn(Browser browser, String user) {
    browser.type("#login [name=user]", user);
    browser.type("#login [name=password]", Api.PASSWORD + Browser.ENTER);
  }

  private static void enter(Browser browser, String selector, String text) {
    browser.tabTo(selector, text);
    browser.press(Browser.ENTER);
  }
}
