package flnet.gateway.opcua.milo.monitoring;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.events.OperatorContext;
import org.eclipse.milo.opcua.sdk.server.events.ValidationException;
import org.eclipse.milo.opcua.sdk.server.events.operators.Operator;
import org.eclipse.milo.opcua.sdk.server.events.operators.Operators;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElementResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/**
 * The where clause of an event filter. Milo's operators do the comparing, but each element is
 * worked out once for an event. Milo would work it out once for each way to reach it, and 60
 * elements can make 2^60 ways.
 */
final class WhereClause {
  static final int MAX_ELEMENTS = 128;
  static final int MAX_OPERANDS = 512;

  /** The largest encoded literal, which has room for the 1,024 data bytes of an FL-net message. */
  private static final int MAX_LITERAL_BYTES = 1100;

  /**
   * The most Like operators in a clause. Like alone can cost more time than its operands' sizes
   * suggest.
   */
  private static final int MAX_LIKES = 16;

  private static final Map<FilterOperator, Operator<?>> OPERATORS =
      Map.ofEntries(
          Map.entry(FilterOperator.Equals, Operators.EQUALS),
          Map.entry(FilterOperator.IsNull, Operators.IS_NULL),
          Map.entry(FilterOperator.GreaterThan, Operators.GREATER_THAN),
          Map.entry(FilterOperator.LessThan, Operators.LESS_THAN),
          Map.entry(FilterOperator.GreaterThanOrEqual, Operators.GREATER_THAN_OR_EQUAL),
          Map.entry(FilterOperator.LessThanOrEqual, Operators.LESS_THAN_OR_EQUAL),
          Map.entry(FilterOperator.Like, Operators.LIKE),
          Map.entry(FilterOperator.Not, Operators.NOT),
          Map.entry(FilterOperator.Between, Operators.BETWEEN),
          Map.entry(FilterOperator.InList, Operators.IN_LIST),
          Map.entry(FilterOperator.And, Operators.AND),
          Map.entry(FilterOperator.Or, Operators.OR),
          Map.entry(FilterOperator.Cast, Operators.CAST),
          Map.entry(FilterOperator.BitwiseAnd, Operators.BITWISE_AND),
          Map.entry(FilterOperator.BitwiseOr, Operators.BITWISE_OR),
          Map.entry(FilterOperator.OfType, Operators.OF_TYPE));

  private final OpcUaServer server;
  private final ContentFilterElement[] elements;
  private final FilterOperand[][] operands;
  private final IdentityHashMap<FilterOperand, EventField> fields = new IdentityHashMap<>();
  private final ContentFilterElementResult[] results;

  /** Checks each element, and throws only if the clause as a whole is too large. */
  WhereClause(OpcUaServer server, ContentFilter filter) throws UaException {
    List<ContentFilterElement> all = Lists.ofNullable(filter.getElements());
    if (all.size() > MAX_ELEMENTS
        || all.stream()
                .mapToInt(element -> Lists.ofNullable(element.getFilterOperands()).size())
                .sum()
            > MAX_OPERANDS
        || all.stream()
                .filter(element -> element.getFilterOperator() == FilterOperator.Like)
                .count()
            > MAX_LIKES) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }
    this.server = server;
    elements = all.toArray(ContentFilterElement[]::new);
    operands = new FilterOperand[elements.length][];
    Arrays.setAll(
        operands,
        i ->
            Lists.ofNullable(elements[i].getFilterOperands()).stream()
                .map(this::decode)
                .toArray(FilterOperand[]::new));
    results = new ContentFilterElementResult[elements.length];
    Arrays.setAll(results, this::check);
  }

  boolean isValid() {
    return Arrays.stream(results).allMatch(result -> result.getStatusCode().isGood());
  }

  ContentFilterResult result() {
    return new ContentFilterResult(results, new DiagnosticInfo[0]);
  }

  /**
   * Returns whether the event passes this clause, which must be valid. If the evaluation fails, as
   * after a bad Cast, the event does not pass.
   */
  boolean matches(Event event) {
    try {
      return elements.length == 0 || Boolean.TRUE.equals(new Evaluation(event).element(0));
    } catch (UaException | RuntimeException e) {
      return false;
    }
  }

  /** Decodes an operand. Returns null if it is malformed, too large, or not allowed in a filter. */
  private @Nullable FilterOperand decode(ExtensionObject encoded) {
    try {
      Object operand = encoded.decode(server.getStaticEncodingContext());
      if (operand instanceof SimpleAttributeOperand field) {
        fields.put(field, EventField.of(server, field));
        return field;
      }
      boolean smallLiteral =
          operand instanceof LiteralOperand
              && encoded.getBody() instanceof ByteString body
              && body.length() <= MAX_LITERAL_BYTES;
      return smallLiteral || operand instanceof ElementOperand ? (FilterOperand) operand : null;
    } catch (UaSerializationException e) {
      return null;
    }
  }

  private ContentFilterElementResult check(int index) {
    StatusCode[] ofOperands =
        Arrays.stream(operands[index])
            .map(operand -> check(index, operand))
            .toArray(StatusCode[]::new);
    FilterOperator kind = elements[index].getFilterOperator();
    Operator<?> operator = kind == null ? null : OPERATORS.get(kind);
    StatusCode status = StatusCode.GOOD;
    if (operator == null) {
      status =
          new StatusCode(
              kind == null
                  ? StatusCodes.Bad_FilterOperatorInvalid
                  : StatusCodes.Bad_FilterOperatorUnsupported);
    } else if (!Arrays.stream(ofOperands).allMatch(StatusCode::isGood)) {
      status = new StatusCode(StatusCodes.Bad_FilterOperandInvalid);
    } else {
      try {
        operator.validate(new Evaluation(Event.of(List.of(), Map.of())), operands[index]);
      } catch (ValidationException e) {
        status = e.getStatusCode();
      }
    }
    return new ContentFilterElementResult(status, ofOperands, new DiagnosticInfo[0]);
  }

  private StatusCode check(int index, @Nullable FilterOperand operand) {
    if (operand instanceof ElementOperand element) {
      long target = element.getIndex().longValue();
      return target >= elements.length || leadsTo((int) target, index, new BitSet())
          ? new StatusCode(StatusCodes.Bad_FilterElementInvalid)
          : StatusCode.GOOD;
    }
    if (operand == null) {
      return new StatusCode(StatusCodes.Bad_FilterOperandInvalid);
    }
    EventField field = fields.get(operand);
    return field == null ? StatusCode.GOOD : field.status();
  }

  /** Returns whether element {@code from} is, or depends on, element {@code to}, to find loops. */
  private boolean leadsTo(int from, int to, BitSet seen) {
    seen.set(from);
    for (FilterOperand operand : operands[from]) {
      if (operand instanceof ElementOperand element
          && element.getIndex().longValue() < elements.length) {
        int next = element.getIndex().intValue();
        if (!seen.get(next) && leadsTo(next, to, seen)) {
          return true;
        }
      }
    }
    return from == to;
  }

  /**
   * The values of the clause's elements for one event. Milo's operators take the event's node but
   * only pass it on, so they are given null.
   */
  private final class Evaluation implements OperatorContext {
    private final Event event;
    private final @Nullable Object[] values = new Object[elements.length];
    private final BitSet known = new BitSet();

    Evaluation(Event event) {
      this.event = event;
    }

    @SuppressWarnings("NullAway") // see the class comment
    @Nullable Object element(int index) throws UaException {
      if (!known.get(index)) {
        FilterOperator kind = elements[index].getFilterOperator();
        values[index] =
            kind == FilterOperator.OfType
                ? resolve(operands[index][0], null) instanceof NodeId type
                    && event.types().contains(type)
                : Objects.requireNonNull(OPERATORS.get(kind)).apply(this, null, operands[index]);
        known.set(index);
      }
      return values[index];
    }

    @Override
    public @Nullable Object resolve(FilterOperand operand, @Nullable BaseEventTypeNode node)
        throws UaException {
      if (operand instanceof ElementOperand element) {
        return element(element.getIndex().intValue());
      }
      return operand instanceof LiteralOperand literal
          ? literal.getValue().value()
          : Objects.requireNonNull(fields.get(operand)).in(event).value();
    }

    @Override
    public OpcUaServer getServer() {
      return server;
    }

    @Override
    public ContentFilterElement[] getElements() {
      return elements;
    }

    @Override
    public Optional<Session> getSession() {
      return Optional.empty();
    }
  }
}
