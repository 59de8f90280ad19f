#include "viewer/web/gate.hpp"

#include "tests/support/catch.hpp"

namespace tapewatch::viewer {

TEST_CASE("the gate wants the token, the viewer's own host and its own origin") {
  struct Row {
    Method method;
    std::string host;
    std::optional<std::string> origin;
    std::string token;
    std::string cookies;
    /// Part of the reason. Empty: it passes.
    std::string refusal;
  };
  constexpr Method get = Method::get;
  constexpr Method post = Method::post;
  const std::string own = "127.0.0.1:8750";
  const std::string cookie = "tapewatch_8750=secret";
  const std::vector<Row> rows{
      {get, own, {}, "secret", "", ""},
      {get, "LOCALHOST:8750", {}, "secret", "", ""},
      {get, own, {}, "", "a=b; tapewatch_8750=stale; " + cookie, ""},
      {get, own, {}, "", "", "token"},
      {get, own, {}, "secre", "", "token"},
      {get, own, {}, "secreT", cookie, "token"},
      {get, own, {}, "", "tapewatch_8751=secret", "token"},
      {get, own, {}, "", "tapewatch_8750=", "token"},
      {get, "", {}, "secret", "", "answers only"},
      {get, "127.0.0.1", {}, "secret", "", "answers only"},
      {get, "127.0.0.1:8751", {}, "secret", "", "answers only"},
      {get, "localhost.example:8750", {}, "secret", "", "answers only"},
      {get, own, "http://other.example", "secret", "", "another site"},
      {post, own, "http://" + own, "", cookie, ""},
      {post, own, {}, "secret", "", ""},
      {post, own, {}, "", cookie, "Origin"},
      {post, own, "null", "", cookie, "another site"},
      {post, own, "http://127.0.0.1:8751", "", cookie, "another site"},
      {post, own, "http://" + own, "", "", "token"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.host, row.origin.value_or("none"), row.token, row.cookies);
    const auto refusal = Gate(8750, "secret")
                             .refusal({.method = row.method,
                                       .token = row.token,
                                       .host = row.host,
                                       .origin = row.origin,
                                       .cookies = row.cookies});
    CHECK(refusal.has_value() == !row.refusal.empty());
    CHECK_THAT(std::string(refusal.value_or("")), test::contains(row.refusal));
  }
}

TEST_CASE("the cookie is closed to scripts and to other sites") {
  CHECK(Gate(8750, "secret").cookie() == "tapewatch_8750=secret; Path=/; HttpOnly; SameSite=Strict");
}

TEST_CASE("each token is long and new") {
  CHECK(random_token().size() == 32);
  CHECK(random_token() != random_token());
}

}  // namespace tapewatch::viewer
