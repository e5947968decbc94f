<configuration>
  <appender name="file" class="ch.qos.logback.core.FileAppender">
    <file>${bench.log:-target/bench.log}</file>
    <encoder><pattern>%d %-5level [%thread] %logger : %msg%n</pattern></encoder>
  </appender>
  <root level="INFO"><appender-ref ref="file"/></root>
</configuration>
