package flnet.gateway.enip.bench;

import flnet.gateway.enip.settings.AdapterSettings;

/** Gives each test an adapter with {@link Cell#settings()}, and a session of the first scanner. */
public abstract class OnBench {
  protected Bench bench = new Bench();
  protected Client scanner = bench.session(Cell.FIRST);

  /** Replaces both, for a test that needs another configuration. */
  protected final void start(AdapterSettings settings) {
    bench = new Bench(settings);
    scanner = bench.session(Cell.FIRST);
  }
}
