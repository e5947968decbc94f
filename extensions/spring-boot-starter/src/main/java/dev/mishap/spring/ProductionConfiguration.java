package dev.mishap.spring;

import org.springframework.context.annotation.Configuration;

/** Connects Mishap to the security, metrics and tracing that a service has in production. */
@Configuration(proxyBeanMethods = false)
final class ProductionConfiguration {}
