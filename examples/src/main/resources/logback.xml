<configuration>
  <appender name="file" class="ch.qos.logback.core.FileAppender">
    <file>${shop.log:-shop.log}</file>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="dev.mishap" level="INFO"/>
  <logger name="org.apache.activemq" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="file"/>
  </root>
</configuration>
