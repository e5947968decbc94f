<configuration>
  <!-- At the default level, Apache's client would log each byte of an endless body. -->
  <root level="WARN"/>
</configuration>
