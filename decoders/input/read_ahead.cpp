#include "decoders/input/read_ahead.hpp"

#include <utility>

namespace tapewatch {

ReadAhead::ReadAhead(Read read, Inspect inspect)
    : read_(std::move(read)), inspect_(std::move(inspect)), thread_([this] { work(); }) {}

ReadAhead::~ReadAhead() {
  {
    const Lock lock(mutex_);
    ended_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

std::string_view ReadAhead::next() {
  Lock lock(mutex_);
  if (released_ < taken_) count_done(released_);
  while (taken_ == read_count_ && (!ended_ || inspected_ < read_count_)) {
    can_read() ? read_piece(lock) : changed_.wait(lock);
  }
  if (taken_ < read_count_) return piece(taken_++);
  if (failure_) std::rethrow_exception(failure_);
  return {};
}

void ReadAhead::work() {
  Lock lock(mutex_);
  while (!ended_ || reading_ || inspected_ < read_count_) {
    if (inspected_ < read_count_) {
      inspect_piece(lock);
    } else {
      can_read() ? read_piece(lock) : changed_.wait(lock);
    }
  }
  changed_.notify_all();
}

template <typename Action>
void ReadAhead::unlocked(Lock& lock, const Action& action) {
  lock.unlock();
  try {
    action();
    lock.lock();
  } catch (...) {
    lock.lock();
    failure_ = std::current_exception();
    ended_ = true;
  }
}

void ReadAhead::read_piece(Lock& lock) {
  const std::size_t number = read_count_;
  std::size_t size = 0;
  reading_ = true;
  unlocked(lock, [&] { size = read_({buffer(number), piece_bytes}); });
  reading_ = false;
  if (size > 0) {
    sizes_[read_count_++ % piece_count] = size;
  } else {
    ended_ = true;
  }
  changed_.notify_all();
}

void ReadAhead::inspect_piece(Lock& lock) {
  const std::string_view next = piece(inspected_);
  unlocked(lock, [&] { inspect_(next); });
  count_done(inspected_);
}

void ReadAhead::count_done(std::size_t& count) {
  ++count;
  if (vacancies() >= vacancies_worth_waking_for) changed_.notify_all();
}

}  // namespace tapewatch
