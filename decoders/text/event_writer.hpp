#pragma once

#include <memory>
#include <ostream>

#include "decoders/ledger.hpp"
#include "model/event.hpp"

namespace tapewatch {

enum class EventFormat : std::uint8_t { jsonl, csv };

/// Writes an event file that reads back to the same events.
class EventWriter : public EventSink {
 public:
  EventWriter(std::ostream& out, EventFormat format, const Ledger& ledger);
  ~EventWriter() override;

  void on_event(Event&& event) override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
