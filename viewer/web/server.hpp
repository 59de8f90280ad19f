#pragma once

#include <memory>
#include <string>

#include "viewer/web/site.hpp"

namespace tapewatch::viewer {

/// Serves a Site on 127.0.0.1, from its own threads, for as long as it lives.
class Server {
 public:
  /// Port 0 picks a free one. Throws Error if it cannot listen.
  Server(Site site, int port);
  /// Lets the requests in progress finish.
  ~Server();

  /// With the token.
  std::string url() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch::viewer
