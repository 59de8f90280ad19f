#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/market/market_state.hpp"
#include "surveillance/alerts/cancellations.hpp"
#include "surveillance/alerts/exposure.hpp"
#include "surveillance/alerts/score.hpp"

namespace tapewatch {

/// What a detector has found, before it has an id, a score and a confidence.
struct Lead {
  /// Its summary is a statement with no full stop.
  Alert alert;
  /// Tells it from the detector's other alerts of that day and venue. See derive_alert_id().
  std::string subject;
  Weight weight;
  std::vector<Exposure> exposures;
  std::vector<Traded> executions;
  /// A cause of low confidence that is already known.
  std::string doubt;

  void add_doubt(const std::string& cause) {
    if (doubt.find(cause) == std::string::npos) doubt += (doubt.empty() ? "" : " and ") + cause;
  }
};

/// Turns leads into alerts. A gap shows only when its channel speaks again, and a print may be
/// cancelled hours later, so it keeps a note of each alert, without the evidence, and at the end of
/// the day sends again those that have changed.
class AlertDesk {
 public:
  static constexpr std::size_t max_evidence_rows = 400;

  AlertDesk(const MarketState& market, FindingSink& sink) : market_(market), sink_(sink) {}

  /// A second lead with the same subject adds to the first one's alert.
  void raise(Lead lead);

  /// Empty if no such alert has been raised.
  std::string id_of(std::string_view detector, Venue venue, std::string_view subject) const;

  /// What is known against that alert so far. Empty if nothing is, or if there is no such alert.
  std::string doubt_of(const std::string& alert_id) const;

  void on_event(const Event& event);
  void on_outcome(const Outcome& outcome);
  void finish();

 private:
  struct Note {
    Lead lead;
    std::size_t evidence_rows = 0;
    std::uint64_t recurrences = 0;
    Quantity cancelled = 0;
  };

  void recur(Note& note, Lead lead);
  void send(const Note& note, std::vector<Evidence> evidence);
  /// The cancels of each note that has any, by the note's position.
  std::map<std::size_t, std::vector<Evidence>> apply_cancels();

  const MarketState& market_;
  FindingSink& sink_;
  std::vector<Note> notes_;
  std::map<std::string, std::size_t> note_by_id_;
  /// Alerts so far, by detector, venue, underlying and member.
  std::map<std::tuple<std::string, Venue, std::string, std::string>, std::int64_t> tally_;
  Cancellations cancellations_;
};

}  // namespace tapewatch
