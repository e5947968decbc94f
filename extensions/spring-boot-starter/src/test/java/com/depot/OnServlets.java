package com.depot;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Locale;
import java.util.Map;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorViewResolver;
import org.springframework.boot.webmvc.error.DefaultErrorAttributes;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.i18n.FixedLocaleResolver;

/** What the application adds when it runs on Spring MVC. */
@Configuration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
class OnServlets {
  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.csrf(csrf -> csrf.disable())
        .authorizeHttpRequests(
            paths -> paths.requestMatchers("/admin").authenticated().anyRequest().permitAll())
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @RestController
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static class Uploads {
    @PostMapping("/upload")
    String upload(@RequestPart MultipartFile file) {
      return "fine";
    }
  }

  @RestController
  @Profile("handler")
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static class OwnController implements ErrorController {
    @RequestMapping("/error")
    String error(HttpServletRequest request) {
      return "Own handler: "
          + request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE)
          + " "
          + request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI)
          + " "
          + request.getAttribute(RequestDispatcher.ERROR_MESSAGE)
          + " "
          + request.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
    }
  }

  @Bean
  @Profile("resolver")
  ErrorViewResolver ownResolver() {
    return (request, status, model) ->
        status.value() == 410 ? new ModelAndView("error/5xx", model) : null;
  }

  @Bean
  @Profile("pages")
  DefaultErrorAttributes ownAttributes() {
    return new DefaultErrorAttributes() {
      @Override
      public Map<String, Object> getErrorAttributes(
          WebRequest request, ErrorAttributeOptions options) {
        Map<String, Object> attributes = super.getErrorAttributes(request, options);
        attributes.put("desk", "desk for " + attributes.get("status"));
        return attributes;
      }
    };
  }

  @Bean
  @Profile("pages")
  LocaleResolver localeResolver() {
    return new FixedLocaleResolver(Locale.GERMAN);
  }
}
