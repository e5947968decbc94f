server.address: 127.0.0.1
server.port: 0
spring:
  main.banner-mode: off
  servlet.multipart.max-file-size: 1KB
mishap:
  mask:
    keys: [iban, taxNumber]
  rule:
    java.lang.ArithmeticException:
      status: 409
      code: ${missing:FROM.YAML}
