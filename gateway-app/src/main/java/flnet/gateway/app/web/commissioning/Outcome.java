package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.core.access.Result;
import org.jspecify.annotations.Nullable;

/** How an action ended. {@code result} is the name of an OPC UA status. */
record Outcome(String result, @Nullable String error) {
  static Reply good() {
    return Reply.json(new Outcome(Result.GOOD.statusName(), null));
  }

  /** Notes a failure for the audit log, and answers with it in the caller's language. */
  static Reply failed(Call call, Result result, String why) {
    call.ended(result.statusName(), why);
    return Reply.json(new Outcome(result.statusName(), call.say(why)));
  }
}
