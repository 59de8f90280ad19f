#include "viewer/web/gate.hpp"

#include <array>

#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::viewer {

std::string random_token() {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), bytes.size()) != 1)
    throw Error("the system gave no random bytes for the viewer's token");
  std::string token;
  for (const unsigned char byte : bytes) token += fmt::format("{:02x}", byte);
  return token;
}

std::optional<std::string_view> Gate::refusal(const Request& request) const {
  // A site whose name has been pointed at 127.0.0.1 still sends that name.
  if (!is_own_host(request.host))
    return "The viewer answers only to 127.0.0.1 and localhost, at its own port.";
  if (request.origin && *request.origin != "http://" + to_lower(request.host))
    return "The request came from another site.";
  if (is_token(request.token)) return std::nullopt;
  if (!request.token.empty() || !has_cookie(request)) {
    return "Open the address that tapewatch serve printed: it holds the token, which is new at every start.";
  }
  // A browser attaches the cookie whoever made it send the form, so the cookie alone shows no intent.
  if (request.method == Method::post && !request.origin)
    return "A review needs an Origin header, or the token in its address.";
  return std::nullopt;
}

std::string Gate::cookie() const {
  return fmt::format("{}={}; Path=/; HttpOnly; SameSite=Strict", cookie_name(), token_);
}

std::string Gate::url() const { return fmt::format("http://127.0.0.1:{}/?token={}", port_, token_); }

bool Gate::is_own_host(std::string_view host) const {
  std::string with_port = to_lower(host);
  if (with_port.find(':') == std::string::npos) with_port += ":80";
  return with_port == fmt::format("127.0.0.1:{}", port_) || with_port == fmt::format("localhost:{}", port_);
}

bool Gate::is_token(std::string_view text) const {
  return text.size() == token_.size() && CRYPTO_memcmp(text.data(), token_.data(), text.size()) == 0;
}

bool Gate::has_cookie(const Request& request) const {
  const std::string start = cookie_name() + "=";
  for (const std::string& each : std::vector<std::string>(absl::StrSplit(request.cookies, ';'))) {
    const std::string_view cookie = trim(each);
    if (cookie.starts_with(start) && is_token(cookie.substr(start.size()))) return true;
  }
  return false;
}

std::string Gate::cookie_name() const { return fmt::format("tapewatch_{}", port_); }

}  // namespace tapewatch::viewer
