package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Archive;
import flnet.gateway.opcua.milo.monitoring.Event;
import flnet.gateway.opcua.milo.monitoring.EventSelection;
import flnet.gateway.opcua.space.event.StoredEvents;
import flnet.gateway.opcua.space.model.Refusal;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.jspecify.annotations.Nullable;

/** Reads the stored events of one network, or of all, through a client's filter. */
final class EventQuery implements Query {
  private static final int EVENTS_PER_FETCH = 256;

  /** Looking at an event takes about as long as looking at this many samples. */
  private static final int SAMPLES_PER_EVENT = 50;

  private final OpcUaServer server;
  private final @Nullable String network;
  private final Domain domain;

  /** The time and the id of the last event that has been dealt with. */
  private long micros;

  private long id;
  private long given;

  /** {@code network} is null for the events of all networks and of the server. */
  EventQuery(OpcUaServer server, @Nullable String network, Domain domain) {
    this.server = server;
    this.network = network;
    this.domain = domain;
    micros = domain.fromMicros();
    id = domain.forward() ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  @Override
  public boolean answer(Archive archive, @Nullable Object sent, Page page) {
    EventSelection filter = filter(sent);
    page.limit(domain.countAfter(given));
    while (true) {
      List<Archive.Event> fetched = archive.events(micros, id, domain.forward(), EVENTS_PER_FETCH);
      if (fetched.isEmpty()) {
        return false;
      }
      for (Archive.Event stored : fetched) {
        if (domain.endsBefore(stored.micros()) || domain.countAfter(given) == 0) {
          return false;
        }
        if (!page.effort().tryTo(SAMPLES_PER_EVENT) || !offer(stored, filter, page)) {
          return true;
        }
        micros = stored.micros();
        id = stored.id();
      }
    }
  }

  /** Adds an event if it is wanted, and returns false if it is and there is no room. */
  private boolean offer(Archive.Event stored, EventSelection filter, Page page) {
    if (network != null && !network.equals(stored.network())) {
      return true;
    }
    Event event = StoredEvents.decode(server.getStaticEncodingContext(), stored);
    if (!filter.matches(event)) {
      return true;
    }
    boolean added = page.add(new HistoryEventFieldList(filter.select(event)));
    given += added ? 1 : 0;
    return added;
  }

  private EventSelection filter(@Nullable Object sent) {
    if (!(sent instanceof ReadEventDetails details)) {
      throw Query.otherDetails();
    }
    Refusal invalid =
        new Refusal(
            StatusCodes.Bad_EventFilterInvalid,
            "The filter selects no valid field, or its where clause is wrong");
    try {
      EventSelection filter = new EventSelection(server, details.getFilter());
      if (!filter.isValid()) {
        throw invalid;
      }
      return filter;
    } catch (UaException e) {
      throw invalid;
    }
  }
}
