package com.acme;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.mishap.Mishap;
import dev.mishap.httpserver.MishapHttpFilter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.stereotype.Component;

/** Serves the inbox's pages in an application that has no web server. */
@Component
@ConditionalOnProperty("pages.port")
class InboxPages {
  InboxPages(Mishap mishap, @Value("${pages.port}") int port) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/", HttpExchange::close).getFilters().add(new MishapHttpFilter(mishap));
    server.start();
  }
}
