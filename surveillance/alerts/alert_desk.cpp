#include "surveillance/alerts/alert_desk.hpp"

#include <utility>

#include <fmt/core.h>

#include "model/text.hpp"
#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/alerts/evidence.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

Quantity size_executed(const Lead& lead) {
  Quantity size = 0;
  for (const Traded& execution : lead.executions) size += execution.size;
  return size;
}

std::string cancellation_clause(Quantity cancelled, Quantity executed) {
  if (cancelled == 0) return "";
  if (cancelled == executed) return "; the trade was later cancelled";
  return fmt::format("; {} of the {} traded were later cancelled", cancelled, executed);
}

}  // namespace

void AlertDesk::raise(Lead lead) {
  Alert& alert = lead.alert;
  alert.alert_id = derive_alert_id(alert.detector, market_.trading_date(), alert.venue, lead.subject);
  const auto [listed, is_new] = note_by_id_.try_emplace(alert.alert_id, notes_.size());
  if (!is_new) return recur(notes_[listed->second], std::move(lead));

  lead.weight.repeats += tally_[{alert.detector, alert.venue, alert.underlying, alert.member}]++;
  std::vector<Evidence> evidence = std::exchange(alert.evidence, {});
  limit_evidence(evidence, max_evidence_rows);
  notes_.push_back({.lead = std::move(lead), .evidence_rows = evidence.size()});
  send(notes_.back(), std::move(evidence));
}

void AlertDesk::recur(Note& note, Lead lead) {
  ++note.recurrences;
  note.lead.weight.contracts += lead.weight.contracts;
  note.lead.weight.dollars += lead.weight.dollars;
  for (const Party& party : lead.alert.parties) note.lead.alert.involve(party.member, party.role);
  append(note.lead.exposures, std::move(lead.exposures));
  append(note.lead.executions, std::move(lead.executions));

  // The first occurrence has set the scene, and the viewer draws one window.
  std::vector<Evidence>& evidence = lead.alert.evidence;
  std::erase_if(evidence, [](const Evidence& row) { return row.role != "execution"; });
  limit_evidence(evidence, max_evidence_rows - note.evidence_rows);
  note.evidence_rows += evidence.size();
  send(note, std::move(evidence));
}

void AlertDesk::send(const Note& note, std::vector<Evidence> evidence) {
  const Lead& lead = note.lead;
  const Quantity executed = size_executed(lead);
  Alert alert = lead.alert;
  if (note.recurrences > 0) alert.summary += "; it happened " + counted(note.recurrences, "more time");
  alert.summary = summary_sentence(alert.summary + cancellation_clause(note.cancelled, executed), lead.doubt);
  alert.score = score_after_cancels(score_of(lead.weight), note.cancelled, executed);
  alert.confidence = lead.doubt.empty() ? Confidence::high : Confidence::low;
  alert.evidence = std::move(evidence);
  alert.contracts = lead.weight.contracts;
  alert.dollars = lead.weight.dollars;
  sink_.on_finding(std::move(alert));
}

std::string AlertDesk::id_of(std::string_view detector, Venue venue, std::string_view subject) const {
  const std::string id = derive_alert_id(detector, market_.trading_date(), venue, subject);
  return note_by_id_.contains(id) ? id : "";
}

std::string AlertDesk::doubt_of(const std::string& alert_id) const {
  const auto listed = note_by_id_.find(alert_id);
  return listed == note_by_id_.end() ? "" : notes_[listed->second].lead.doubt;
}

void AlertDesk::on_event(const Event& event) {
  if (const auto* print = std::get_if<Trade>(&event.body)) cancellations_.add(event, *print);
}

void AlertDesk::on_outcome(const Outcome& outcome) {
  if (const auto* cancelled = std::get_if<FillCancelled>(&outcome)) cancellations_.add(*cancelled);
}

std::map<std::size_t, std::vector<Evidence>> AlertDesk::apply_cancels() {
  // One execution can be in the alerts of several detectors, so each detector is matched apart.
  struct Executions {
    std::vector<const Traded*> traded;
    std::vector<std::size_t> notes;
  };
  std::map<std::string, Executions> by_detector;
  for (std::size_t i = 0; i < notes_.size(); ++i) {
    Executions& listed = by_detector[notes_[i].lead.alert.detector];
    for (const Traded& execution : notes_[i].lead.executions) {
      listed.traded.push_back(&execution);
      listed.notes.push_back(i);
    }
  }

  std::map<std::size_t, std::vector<Evidence>> cancels;
  for (const auto& [detector, listed] : by_detector) {
    const std::vector<std::optional<Evidence>> matches = cancellations_.match(listed.traded);
    for (std::size_t i = 0; i < matches.size(); ++i) {
      if (!matches[i]) continue;
      notes_[listed.notes[i]].cancelled += listed.traded[i]->size;
      cancels[listed.notes[i]].push_back(*matches[i]);
    }
  }
  return cancels;
}

void AlertDesk::finish() {
  constexpr std::size_t max_cancel_rows = 20;
  std::map<std::size_t, std::vector<Evidence>> cancels = apply_cancels();
  for (std::size_t i = 0; i < notes_.size(); ++i) {
    std::vector<Evidence> news;
    if (const auto cancelled = cancels.find(i); cancelled != cancels.end())
      news = std::move(cancelled->second);
    limit_evidence(news, max_cancel_rows);

    Lead& lead = notes_[i].lead;
    for (const Exposure& exposure : lead.exposures) {
      std::optional<Doubt> doubt = find_doubt(exposure, market_.health());
      if (!doubt) continue;
      lead.add_doubt(doubt->cause);
      news.push_back(std::move(doubt->evidence));
      break;
    }
    if (!news.empty()) send(notes_[i], std::move(news));
  }
}

}  // namespace tapewatch
