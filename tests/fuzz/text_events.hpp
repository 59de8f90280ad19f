#pragma once

#include <cstdlib>
#include <string_view>
#include <vector>

#include "decoders/fix/fix_decoder.hpp"
#include "decoders/text/text_inputs.hpp"
#include "decoders/text/text_window.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::fuzz {

/// The events of a text input. Aborts if a record goes unaccounted for, the events are out of
/// order, or a warning could control a terminal.
class TextEvents : public EventSink {
 public:
  explicit TextEvents(std::string_view content) {
    FixDecoder fix(Settings(), ledger);
    TextInputs inputs(ledger, fix);
    text::StringStream stream(content);
    try {
      inputs.add(ledger.add_input("fuzz"), stream, {});
    } catch (const Error& refusal) {
      check_printable(refusal.what());
      return;
    }
    while (inputs.next_time() != never) inputs.emit_next(*this);
    const InputAccount& input = ledger.input(0);
    if (input.records != input.used + input.duplicates + input.skipped) std::abort();
  }

  void on_event(Event&& event) override {
    if (!events.empty() && event.time < events.back().time) std::abort();
    events.push_back(std::move(event));
  }

  Ledger ledger{check_printable};
  std::vector<Event> events;

 private:
  static void check_printable(const std::string& message) {
    if (printable(message) != message) std::abort();
  }
};

}  // namespace tapewatch::fuzz
