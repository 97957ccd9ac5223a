package flnet.gateway.opcua.milo.monitoring;

/** An item that another can trigger. Milo lets only its own data items do that. */
interface Triggerable {
  void trigger();
}
