<!-- There is no appender. The tests read the lines that they need themselves. -->
<configuration>
  <root level="WARN"/>
  <logger name="flnet.audit" level="INFO"/>
</configuration>
