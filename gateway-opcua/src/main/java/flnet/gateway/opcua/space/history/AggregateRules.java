package flnet.gateway.opcua.space.history;

import flnet.gateway.core.history.Sample;
import flnet.gateway.core.memory.Quality;
import flnet.gateway.opcua.space.model.Refusal;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;

/**
 * Part 13's AggregateConfiguration.
 *
 * @param slopesOn whether the last slope, and not the last value, goes on beyond the end of the
 *     data
 */
record AggregateRules(boolean uncertainIsBad, int percentBad, int percentGood, boolean slopesOn) {
  static final AggregateRules USUAL = new AggregateRules(false, 100, 100, false);

  /** Takes a client's configuration, or throws a {@link Refusal}. */
  static AggregateRules of(AggregateConfiguration given) {
    if (given.getUseServerCapabilitiesDefaults()) {
      return USUAL;
    }
    int bad = given.getPercentDataBad().intValue();
    int good = given.getPercentDataGood().intValue();
    if (bad > 100 || good > 100 || bad + good < 100) {
      throw new Refusal(
          StatusCodes.Bad_AggregateInvalidInputs,
          "PercentDataGood and PercentDataBad are at most 100 each, and at least 100 together");
    }
    return new AggregateRules(
        given.getTreatUncertainAsBad(), bad, good, given.getUseSlopedExtrapolation());
  }

  /** Returns whether a sample's value may stand for the time after it. */
  boolean isUsable(Sample sample) {
    return sample.quality() == Quality.GOOD
        || (sample.quality() == Quality.STOPPED && !uncertainIsBad);
  }

  /**
   * Returns the status of a result, given how much of its data, by count or by time, is Good and is
   * Bad.
   */
  long status(double good, double bad, double all) {
    if (100 * good >= percentGood * all) {
      return Results.GOOD;
    }
    return 100 * bad >= percentBad * all ? Results.BAD : Results.UNCERTAIN;
  }
}
