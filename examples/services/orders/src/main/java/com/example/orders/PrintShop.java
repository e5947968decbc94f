package com.example.orders;

import java.io.IOException;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Stands for a supplier that is down, and whose client quotes its credentials in its errors. */
@Component
class PrintShop {
  private final String apiKey = "ps" + UUID.randomUUID().toString().replace("-", "");

  String print(String what) throws IOException {
    throw new IOException("503 from https://print.example/" + what + "?api_key=" + apiKey);
  }
}
