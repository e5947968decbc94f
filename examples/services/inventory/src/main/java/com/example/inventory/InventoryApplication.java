package com.example.inventory;

import com.example.common.Access;
import com.example.common.RequestMdc;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Import;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({Access.class, RequestMdc.class})
public final class InventoryApplication {
  InventoryApplication() {}

  public static void main(String[] args) {
    SpringApplication.run(InventoryApplication.class, args);
  }
}
