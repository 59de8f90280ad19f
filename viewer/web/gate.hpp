#pragma once

#include "viewer/web/message.hpp"

namespace tapewatch::viewer {

/// 128 bits from the system's secure generator, in hex.
std::string random_token();

/// Keeps out the machine's other users, who can reach loopback too, and other sites open in the analyst's
/// browser.
class Gate {
 public:
  Gate(int port, std::string token) : port_(port), token_(std::move(token)) {}

  /// Why the request may not pass, if it may not.
  std::optional<std::string_view> refusal(const Request& request) const;

  /// The value of a Set-Cookie header that lets later requests leave the token out.
  std::string cookie() const;
  /// The address that opens the viewer.
  std::string url() const;

 private:
  bool is_own_host(std::string_view host) const;
  bool is_token(std::string_view text) const;
  bool has_cookie(const Request& request) const;
  /// A browser shares cookies between ports, so each viewer's has its own name.
  std::string cookie_name() const;

  int port_;
  std::string token_;
};

}  // namespace tapewatch::viewer
