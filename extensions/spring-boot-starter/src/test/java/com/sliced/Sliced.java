package com.sliced;

import dev.mishap.Handler;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** An application with beans that no test slice can make. Every slice loads this class. */
@SpringBootApplication
class Sliced {
  @Bean
  Handler ofTheMainClass(Parts.Ledger ledger) {
    return Parts.marking("ofTheMainClass");
  }
}
