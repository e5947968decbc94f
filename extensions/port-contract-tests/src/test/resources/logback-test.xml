<configuration>
  <appender name="breadcrumbs" class="dev.mishap.logback.BreadcrumbAppender"/>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%level %logger %msg%n</pattern></encoder>
  </appender>
  <root level="WARN">
    <appender-ref ref="breadcrumbs"/>
    <appender-ref ref="out"/>
  </root>
</configuration>
