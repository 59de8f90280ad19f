#pragma once

#include <deque>
#include <string>
#include <utility>

#include <absl/container/flat_hash_set.h>

namespace tapewatch::reconcile {

/// A value for each of the latest pairs of a member and an id, up to a limit.
template <typename Value>
class LatestById {
 public:
  explicit LatestById(std::size_t limit) : limit_(limit) {}

  /// Null if there is none.
  Value* find(const std::string& member, const std::string& id) const {
    const auto slot = slots_.find(Name{absl::HashOf(member, id), member, id});
    return slot == slots_.end() ? nullptr : &slot->entry->value;
  }

  /// Also says whether it was added. That may forget the oldest.
  std::pair<Value&, bool> find_or_add(const std::string& member, const std::string& id) {
    const Name name{absl::HashOf(member, id), member, id};
    const std::size_t before = entries_.size();
    Entry* entry = slots_
                       .lazy_emplace(name,
                                     [&](const auto& construct) {
                                       construct(Slot{name.hash, &entries_.emplace_back(member, id)});
                                     })
                       ->entry;
    const bool is_new = entries_.size() > before;
    if (entries_.size() > limit_) {
      const Entry& oldest = entries_.front();
      slots_.erase(Name{absl::HashOf(oldest.member, oldest.id), oldest.member, oldest.id});
      entries_.pop_front();
    }
    return {entry->value, is_new};
  }

 private:
  struct Entry {
    Entry(std::string its_member, std::string its_id)
        : member(std::move(its_member)), id(std::move(its_id)) {}

    std::string member;
    std::string id;
    Value value;
  };
  /// Small, and with its hash, so that the table grows without reading an entry.
  struct Slot {
    std::size_t hash = 0;
    Entry* entry = nullptr;
  };
  struct Name {
    std::size_t hash = 0;
    const std::string& member;
    const std::string& id;
  };
  struct Hash {
    using is_transparent = void;
    std::size_t operator()(const auto& key) const { return key.hash; }
  };
  struct Equal {
    using is_transparent = void;
    bool operator()(const Slot& a, const Slot& b) const { return a.entry == b.entry; }
    bool operator()(const Slot& slot, const Name& name) const {
      return slot.hash == name.hash && slot.entry->id == name.id && slot.entry->member == name.member;
    }
  };

  std::size_t limit_;
  /// Oldest first.
  std::deque<Entry> entries_;
  absl::flat_hash_set<Slot, Hash, Equal> slots_;
};

}  // namespace tapewatch::reconcile
