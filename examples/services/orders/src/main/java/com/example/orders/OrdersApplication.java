package com.example.orders;

import com.example.common.Access;
import com.example.common.RequestMdc;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Import;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({Access.class, RequestMdc.class})
public final class OrdersApplication {
  OrdersApplication() {}

  public static void main(String[] args) {
    SpringApplication.run(OrdersApplication.class, args);
  }
}
