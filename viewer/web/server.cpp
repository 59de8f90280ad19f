#include "viewer/web/server.hpp"

#include <cstring>
#include <future>

#include <fmt/core.h>
#include <httplib.h>

#include "model/error.hpp"
#include "viewer/html/document.hpp"
#include "viewer/web/frame.hpp"
#include "viewer/web/gate.hpp"

namespace tapewatch::viewer {
namespace {

using namespace std::chrono_literals;

/// A reviewer and a comment of the greatest length, with every byte percent-encoded, fit in this.
constexpr std::size_t max_form_bytes = 1 << 20;

Request plain_request(Method method, const httplib::Request& from) {
  Request request{.method = method,
                  .path = from.path,
                  .parameters = {from.params.begin(), from.params.end()},
                  .token = from.get_param_value("token"),
                  .host = from.get_header_value("Host"),
                  .cookies = from.get_header_value("Cookie")};
  request.parameters.erase("token");
  if (from.has_header("Origin")) request.origin = from.get_header_value("Origin");
  return request;
}

/// Read here because the library's own limit on a form is 8 KiB. Absent if it is too large or cut off.
std::optional<Parameters> read_form(const httplib::Request& request, const httplib::ContentReader& read) {
  std::string body;
  const auto append = [&](const char* data, std::size_t size) {
    return body.append(data, size).size() <= max_form_bytes;
  };
  if (request.is_multipart_form_data() || !read(append)) return std::nullopt;
  httplib::Params fields;
  httplib::detail::parse_query_text(body, fields);
  return Parameters(fields.begin(), fields.end());
}

/// The body goes through a provider because the library compresses any other, which takes far
/// longer than sending it over loopback.
void send_response(Response response, httplib::Response& to) {
  to.status = static_cast<int>(response.status);
  for (const auto& [header, value] : response.headers) to.set_header(header, value);
  if (response.body.empty()) return;
  const auto body = std::make_shared<std::string>(std::move(response.body));
  to.set_content_provider(body->size(), response.content_type,
                          [body](std::size_t offset, std::size_t size, httplib::DataSink& sink) {
                            return offset < body->size() &&
                                   sink.write(body->data() + offset, std::min(size, body->size() - offset));
                          });
}

int bind_to_loopback(httplib::Server& http, int port) {
  // The library's default, SO_REUSEPORT, would let another process share the port and be sent the token.
  http.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  const int bound = port == 0                              ? http.bind_to_any_port("127.0.0.1")
                    : http.bind_to_port("127.0.0.1", port) ? port
                                                           : -1;
  if (bound < 0)
    throw Error(fmt::format("cannot listen on 127.0.0.1:{}: {} (see --port)", port, std::strerror(errno)));
  return bound;
}

}  // namespace

struct Server::State {
  State(Site served, int port)
      : site(std::move(served)), gate(bind_to_loopback(http, port), random_token()) {}

  Response respond(const Request& request) const {
    if (const auto refusal = gate.refusal(request)) return problem_page(Status::forbidden, *refusal);
    Response response = site.respond(request);
    if (!request.token.empty()) response.headers.emplace_back("Set-Cookie", gate.cookie());
    return response;
  }

  Response respond_to_post(const httplib::Request& from, const httplib::ContentReader& read) const {
    const std::optional<Parameters> form = read_form(from, read);
    if (!form)
      return problem_page(Status::bad_request, "The form is not URL-encoded, is over 1 MiB, or was cut off.");
    Request request = plain_request(Method::post, from);
    request.form = *form;
    return respond(request);
  }

  Site site;
  httplib::Server http;
  Gate gate;
  std::future<bool> listening;
};

Server::Server(Site site, int port) : state_(std::make_unique<State>(std::move(site), port)) {
  State& state = *state_;
  httplib::Server& http = state.http;
  http.set_default_headers({{"Content-Security-Policy", content_security_policy(Medium::served)},
                            {"X-Content-Type-Options", "nosniff"},
                            {"Cross-Origin-Resource-Policy", "same-origin"},
                            {"Referrer-Policy", "same-origin"},
                            {"Cache-Control", "no-store"}});
  // One request a connection: an idle one would hold a thread, and delay the stop.
  http.set_keep_alive_max_count(1).set_keep_alive_timeout(1).set_tcp_nodelay(true);
  http.set_payload_max_length(max_form_bytes);
  // An answer may change between requests, so it is always sent whole. The library has no setting for that.
  http.set_pre_routing_handler([](const httplib::Request& from, httplib::Response& /*to*/) {
    const_cast<httplib::Request&>(from).ranges.clear();
    return httplib::Server::HandlerResponse::Unhandled;
  });
  http.Get(R"([\s\S]*)", [&state](const httplib::Request& from, httplib::Response& to) {
    send_response(state.respond(plain_request(Method::get, from)), to);
  });
  http.Post(R"([\s\S]*)", [&state](const httplib::Request& from, httplib::Response& to,
                                   const httplib::ContentReader& read) {
    send_response(state.respond_to_post(from, read), to);
  });

  state.listening = std::async(std::launch::async, [&http] { return http.listen_after_bind(); });
  // Until it is running, stop() would have no effect.
  while (!http.is_running()) {
    if (state.listening.wait_for(1ms) == std::future_status::ready)
      throw Error("the viewer could not accept connections");
  }
}

Server::~Server() {
  state_->http.stop();
  state_->listening.wait();
}

std::string Server::url() const { return state_->gate.url(); }

}  // namespace tapewatch::viewer
