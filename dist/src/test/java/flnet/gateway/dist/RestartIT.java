package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsResponse;
import org.junit.jupiter.api.Test;

/** No id that a client holds may mean something else after a restart. */
class RestartIT extends OnSite {
  @Test
  void aRestartedGatewayGivesOutOtherIdsAndKnowsNoneOfTheOld() throws IOException {
    List<List<Object>> runs = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      try (Launched gateway = site.start()) {
        gateway.awaitLine(Site.RUNNING);
        try (RawClient client = new RawClient(site.port).logIn()) {
          runs.add(takeIds(client));
          TransferSubscriptionsResponse transfer =
              (TransferSubscriptionsResponse)
                  client.ask(
                      new TransferSubscriptionsRequest(
                          client.header(), new UInteger[] {(UInteger) runs.get(0).get(0)}, true));
          assertThat(
                  transfer.getResults()[0].getStatusCode().value()
                      == StatusCodes.Bad_SubscriptionIdInvalid)
              .isEqualTo(run == 1);
        }
      }
    }

    assertThat(runs.get(1)).doesNotContainAnyElementsOf(runs.get(0));
  }

  /** The first ids of a subscription, an item, a continuation point, a session and its channel. */
  private static List<Object> takeIds(RawClient client) throws IOException {
    UInteger subscription = Requests.subscribe(client, 1000);
    CreateMonitoredItemsResponse created =
        (CreateMonitoredItemsResponse)
            client.ask(
                new CreateMonitoredItemsRequest(
                    client.header(),
                    subscription,
                    TimestampsToReturn.Both,
                    new MonitoredItemCreateRequest[] {Requests.events(1)}));
    BrowseResponse browsed =
        (BrowseResponse)
            client.ask(
                new BrowseRequest(
                    client.header(),
                    Requests.NO_VIEW,
                    uint(1),
                    new BrowseDescription[] {Requests.children(Requests.AREA_2)}));
    return List.of(
        subscription,
        created.getResults()[0].getMonitoredItemId(),
        browsed.getResults()[0].getContinuationPoint(),
        client.header().getAuthenticationToken(),
        client.channelId,
        client.tokenId);
  }
}
