package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.junit.jupiter.api.Test;

/** The page's views of alarms and trends, and the form's fields for them, in a browser. */
class AlarmAndTrendPageSystemIT extends OnWatchedSite {
  @Test
  void anOperatorAcknowledgesAPulseAndFindsItInTheTrendBesideAGap() throws Exception {
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway);
        Browser browser = new Browser()) {
      client.awaitRecorded(JAM, false);
      jam();
      browser.resize(1360, 900);
      browser.open("http://127.0.0.1:" + webPort + "/?lang=en&view=alarms");
      browser.awaitText("#alarms tr", "Jam", "Gone, not acknowledged", "<b>材料詰まり</b>", "800");
      browser.awaitText("#events tr", "Alarm active", "Jam");
      site.close();
      browser.awaitText("#alarms tr", "Ring/Alarm", "Active", "The ring is not heard");
      browser.screenshot("alarms");
      site.restartPeer();
      browser.awaitText("#alarms tr", "Ring/Alarm", "Gone");

      browser.click("#alarms-all");
      logIn(browser, "operator");
      browser.awaitText("#confirm", "Jam", "Ring/Alarm");
      browser.type("#confirm [name=comment]", "cleared it" + Browser.ENTER);
      browser.awaitText("#alarms", "No alarm is active");
      assertThat(client.awaitGood(JAM + "/Alarm/Comment"))
          .isEqualTo(new LocalizedText(null, "cleared it"));

      browser.click("#views button", "Trend");

      browser.click("#trend-offers button", "Jam");
      browser.click("#trend-offers button", "Count");
      site.send((short) 42);
      browser.awaitText(".lane h3", "Count", "42");
      browser.screenshot("trend");
      assertThat(
              browser
                  .run("return document.querySelectorAll('.lane:first-child .steps').length")
                  .getAsInt())
          .isGreaterThan(1);
      assertThat(
              browser
                  .run("return document.querySelectorAll('.lane:first-child .gap').length")
                  .getAsInt())
          .isGreaterThan(1);
      assertThat(
              browser
                  .run("return document.querySelector('.lane .steps').getBBox().height")
                  .getAsDouble())
          .as("the pulse")
          .isGreaterThan(20);
      browser.click(".lane .plot");
      await()
          .atMost(Launched.PATIENCE)
          .until(
              () -> browser.run("return location.search").getAsString().matches(".*span=60\\b.*"));
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void onAPhoneInJapaneseAnEngineerGivesATagAnAlarmWhichAnEditKeeps() throws Exception {
    site.count(1000);
    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway);
        Browser browser = new Browser()) {
      browser.resize(360, 740);
      browser.open(
          "http://127.0.0.1:" + webPort + "/?lang=ja&view=tags&trend=Force&trend=Jam&span=60");
      browser.click("#tag-add");
      logIn(browser, "engineer");
      browser.type("#tag-form [name=name]", "Force");
      browser.click("#tag-form summary", "履歴とアラーム");
      // A bit's address hides other fields, which must not move the box under the click that
      // follows.
      browser.type("#tag-form [name=address]", "2:0.1");
      browser.awaitText("#tag-form label", "アラームにするビットの値");
      browser.click("#tag-form [name=history]");
      browser.type("#tag-form [name=address]", "2:0");
      browser.type("#tag-form [name='alarm.low']", "950");
      browser.type("#tag-form [name='alarm.high']", "900");
      browser.awaitText("#tag-form .advice", "low は high より小さく");
      browser.assertFits("alarm-form");
      browser.type("#tag-form [name='alarm.low']", "10" + Browser.ENTER);
      browser.click("#tag .edit");
      browser.type("#tag-form [name=unit]", "kN" + Browser.ENTER);
      browser.awaitText("#tag .live", "1000 kN");
      assertThat(client.awaitGood("line1/Tags/Force/Alarm/HighLimit")).isEqualTo(900.0);
      browser.click("#tag .cancel");

      browser.click("#views button", "アラーム");
      browser.awaitText("#alarms tr", "Force", "発生中", "上限");
      browser.assertFits("alarms");
      browser.click("#alarms .disable");
      browser.click("#confirm .danger");
      browser.awaitText("#alarms .enable", "有効化");
      browser.click("#views button", "トレンド");
      browser.awaitText(".lane h3", "Force", "1000 kN");
      browser.assertFits("trend");
    }
  }

  private static void logIn(Browser browser, String user) {
    browser.awaitText("#login");
    browser.press(user + Browser.TAB + Api.PASSWORD + Browser.ENTER);
  }
}
