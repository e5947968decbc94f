spring:
  thymeleaf.prefix: classpath:/own/templates/
  web.resources.static-locations: classpath:/own/static/
  web.error.include-exception: true
server.error.include-exception: true
management.server:
  address: 127.0.0.1
  port: 0
