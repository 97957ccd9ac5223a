<!-- Tahu's jar holds a logback.xml that would print everything. The tests read the lines that they need themselves. -->
<configuration>
  <root level="WARN"/>
  <logger name="flnet" level="INFO"/>
</configuration>
