spring:
  thymeleaf.prefix: classpath:/own/templates/
  web.resources.static-locations: classpath:/own/static/
  web.error.include-exception: true
  web.error.include-message: on-param
server.error.include-exception: true
server.error.include-message: on-param
mishap.rule.java.util.NoSuchElementException.status: 503
management.server:
  address: 127.0.0.1
  port: 0
