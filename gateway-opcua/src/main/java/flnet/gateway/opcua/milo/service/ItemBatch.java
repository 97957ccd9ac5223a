package flnet.gateway.opcua.milo.service;

import flnet.gateway.opcua.milo.connection.Exchange;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/**
 * The items of one CreateMonitoredItems or ModifyMonitoredItems. Those that were refused get their
 * status, and the others go to Milo with the queues that the budget grants them.
 */
record ItemBatch(ItemAccounts accounts, List<Operation> operations) {
  /** The encoded size of one item's result, without its filter result. */
  private static final int RESULT_BYTES = 23;

  /**
   * One item of the request.
   *
   * @param id 0 for an item that is yet to be created
   * @param mode null for an item that exists
   */
  record Operation(
      UInteger id, ReadValueId target, @Nullable MonitoringMode mode, ItemParameters parameters) {}

  /** An accepted operation, with the parameters to give Milo. */
  record Revised(Operation operation, MonitoringParameters parameters) {}

  /** Milo's service. The results of a modification are given in the form of a creation's. */
  interface Service {
    List<MonitoredItemCreateResult> run(List<Revised> accepted) throws UaException;
  }

  /** Gives a result for each operation, or refuses the whole request with nothing done. */
  MonitoredItemCreateResult[] run(Exchange exchange, ValueSizes sizes, Service service)
      throws UaException {
    MonitoredItemCreateResult[] results =
        operations.stream()
            .map(
                each ->
                    new MonitoredItemCreateResult(
                        each.parameters().status(),
                        UInteger.MIN,
                        0.0,
                        UInteger.MIN,
                        each.parameters().filterResult()))
            .toArray(MonitoredItemCreateResult[]::new);
    // Items whose results the client never gets would stay behind, unknown to it.
    exchange.requireRoom(
        accounts.subscription().getSession(),
        Arrays.stream(results).mapToLong(ItemBatch::size).sum());
    int[] places =
        IntStream.range(0, results.length)
            .filter(i -> results[i].getStatusCode().isGood())
            .toArray();
    List<Operation> accepted = Arrays.stream(places).mapToObj(operations::get).toList();
    int[] elements = sizes.ofItems(accepted.stream().map(Operation::target).toList());
    List<QueueBudget.Wish> wishes =
        IntStream.range(0, places.length)
            .mapToObj(
                i ->
                    accepted
                        .get(i)
                        .parameters()
                        .wish(elements[i], accounts.queueSize(accepted.get(i).id())))
            .toList();
    accounts.spend(
        wishes,
        queueSizes -> {
          List<MonitoredItemCreateResult> made =
              service.run(
                  IntStream.range(0, places.length)
                      .mapToObj(i -> revise(accepted.get(i), queueSizes[i]))
                      .toList());
          for (int i = 0; i < places.length; i++) {
            accounts.record(made.get(i).getMonitoredItemId(), elements[i]);
            results[places[i]] =
                withFilterResult(made.get(i), results[places[i]].getFilterResult());
          }
        });
    return results;
  }

  private static Revised revise(Operation operation, int queueSize) {
    return new Revised(operation, operation.parameters().revised(operation.target(), queueSize));
  }

  /** Puts the gateway's filter result in place of Milo's, which follows other rules for filters. */
  private static MonitoredItemCreateResult withFilterResult(
      MonitoredItemCreateResult result, @Nullable ExtensionObject ofFilter) {
    return new MonitoredItemCreateResult(
        result.getStatusCode(),
        result.getMonitoredItemId(),
        result.getRevisedSamplingInterval(),
        result.getRevisedQueueSize(),
        ofFilter);
  }

  private static long size(MonitoredItemCreateResult result) {
    ExtensionObject ofFilter = result.getFilterResult();
    return (long) RESULT_BYTES
        + (ofFilter != null && ofFilter.getBody() instanceof ByteString body
            ? Long.BYTES + body.length()
            : 0);
  }
}
