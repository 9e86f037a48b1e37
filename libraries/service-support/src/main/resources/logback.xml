<configuration>
  <appender name="json" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.classic.encoder.JsonEncoder">
      <withSequenceNumber>false</withSequenceNumber>
      <withNanoseconds>false</withNanoseconds>
      <withThreadName>false</withThreadName>
      <withContext>false</withContext>
      <withMessage>false</withMessage>
      <withArguments>false</withArguments>
      <withFormattedMessage>true</withFormattedMessage>
      <!-- An exception's text can quote data. -->
      <withThrowable>false</withThrowable>
    </encoder>
  </appender>
  <logger name="limen" level="INFO"/>
  <!-- These would log a caller's headers and paths. -->
  <logger name="io.grpc" level="OFF"/>
  <logger name="io.micronaut.http" level="OFF"/>
  <!-- These would repeat an outage every second, in the database's words. Limen logs its start and its end. -->
  <logger name="com.github.kagkarlsson" level="OFF"/>
  <logger name="com.zaxxer" level="OFF"/>
  <logger name="org.flywaydb" level="OFF"/>
  <root level="WARN">
    <appender-ref ref="json"/>
  </root>
</configuration>
