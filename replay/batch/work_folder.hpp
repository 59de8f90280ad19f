#pragma once

#include <filesystem>
#include <string>

#include "model/shard.hpp"
#include "model/time.hpp"

namespace tapewatch::batch {

/// One shard of one day.
struct Task {
  Date date;
  Shard shard;
};

/// Where a batch keeps what it has done and what it is doing.
class WorkFolder {
 public:
  using Path = std::filesystem::path;

  explicit WorkFolder(const Path& root) : root_(std::filesystem::weakly_canonical(absolute(root))) {}

  const Path& root() const { return root_; }
  Path request() const { return root_ / "request"; }
  /// What is known of each file from its start.
  Path survey() const { return root_ / "survey"; }
  Path slurm() const { return root_ / "slurm"; }
  Path merge_log() const { return slurm() / "merge.log"; }

  Path tape() const { return root_ / "tape"; }
  Path index() const { return root_ / "index"; }
  /// The files that an index task is to read.
  Path index_job(std::size_t group) const { return index() / ("group-" + std::to_string(group)); }
  Path index_log(std::size_t group) const { return index_job(group) += ".log"; }

  Path day(Date date) const { return root_ / format_date(date); }
  /// What the date's tasks are to read.
  Path job(Date date) const { return day(date) / "job"; }
  Path splice_log(Date date) const { return day(date) / "splice.log"; }
  /// What they found of their files' dates, having read them to the end.
  static Path dates_found(const Path& day) { return day / "dates"; }
  /// Written once the date is in the database.
  Path receipt(Date date) const { return day(date) / "stored"; }

  Path database(const Task& task) const { return shard_file(task, ".db"); }
  Path log(const Task& task) const { return shard_file(task, ".log"); }
  /// Written once the task's database is complete.
  Path receipt(const Task& task) const { return shard_file(task, ".done"); }

  /// Removes the date's shard databases and their receipts. Logs stay.
  void remove_shards(Date date) const;

 private:
  Path shard_file(const Task& task, std::string_view extension) const;

  Path root_;
};

/// Keeps a second batch out of a work folder, which it creates. Child processes share the lock, so it
/// lasts while any task does, even if the batch itself is killed.
class WorkLock {
 public:
  enum class IfTaken : std::uint8_t { refuse, wait };

  WorkLock(const WorkFolder& work, IfTaken if_taken);
  ~WorkLock();
  WorkLock(const WorkLock&) = delete;
  WorkLock& operator=(const WorkLock&) = delete;

 private:
  int descriptor_ = -1;
};

}  // namespace tapewatch::batch
