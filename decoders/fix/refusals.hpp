#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "decoders/fix/fields.hpp"
#include "decoders/fix/message_type.hpp"
#include "model/event.hpp"

namespace tapewatch::fix {

/// What a member sent, as far as a reject can name it.
struct Request {
  MessageType type = MessageType::order;
  std::uint64_t sequence = 0;
  Timestamp time;
  Source source;
  std::string member;
  /// Tag 11.
  std::string id;
  /// A cross's second order, or the order that a cancel or replace names.
  std::string other_id;
  std::string cross_id;
  /// A log has shown its reject already.
  bool was_refused = false;

  static Request of(Fields fields, MessageType type, std::uint64_t sequence, Timestamp time, Source source);
};

/// A business or session reject, or the reject of a replace.
struct Refusal {
  Timestamp time;
  /// Tag 379, which decides if it is given.
  std::string id;
  /// Tag 45.
  std::uint64_t sequence = 0;
  /// What it says that the request was.
  std::optional<MessageType> type;
  std::string text;
  Source source;

  static Refusal of(Fields fields, Timestamp time, Source source);
  bool names(const Request& request) const;
};

/// The latest requests of one session, so that a reject can find its own.
class RecentRequests {
 public:
  static constexpr std::size_t capacity = 256;

  void add(Request request);
  /// Null if there is none.
  const Request* named_by(const Refusal& refusal) const;

 private:
  std::deque<Request> requests_;
};

/// A cancel or replace that was refused must not reach the model, which could not take it back, and a refused
/// order must be taken back at once. A log is read through before it is decoded, so its rejects are known
/// ahead. In a capture the reject comes while the request's event is waiting out the reorder window.
class RefusedRequests {
 public:
  /// `session` stands for the two CompIDs, the member's first.
  void foresee(const std::string& session, Refusal refusal);
  /// Null if there is none.
  const Refusal* foreseen_for(const std::string& session, const Request& request) const;

  void retract(const Request& request) { retracted_.emplace(request.source, request.other_id); }
  bool is_retracted(const Event& event) const;

 private:
  std::map<std::string, std::multimap<Timestamp, Refusal>> foreseen_;
  std::set<std::pair<Source, std::string>> retracted_;
};

}  // namespace tapewatch::fix
