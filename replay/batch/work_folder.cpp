#include "replay/batch/work_folder.hpp"

#include <cerrno>
#include <vector>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "model/error.hpp"

namespace tapewatch::batch {

WorkFolder::Path WorkFolder::shard_file(const Task& task, std::string_view extension) const {
  return day(task.date) / fmt::format("shard-{}-of-{}{}", task.shard.index, task.shard.count, extension);
}

void WorkFolder::remove_shards(Date date) const {
  for (const Path& file : std::vector<Path>(std::filesystem::directory_iterator(day(date)), {})) {
    if (file.filename().native().starts_with("shard-") && file.extension() != ".log") remove(file);
  }
}

WorkLock::WorkLock(const WorkFolder& work, IfTaken if_taken) {
  const std::string root = work.root();
  std::error_code fault;
  create_directories(work.root(), fault);
  if (!fault) descriptor_ = open((root + "/lock").c_str(), O_RDWR | O_CREAT, 0666);
  if (descriptor_ < 0) {
    throw Error(root + ": cannot be used as the work folder: " +
                (fault ? fault.message() : std::generic_category().message(errno)));
  }
  // Some cluster file systems have no locks, and fail in another way. A batch still runs there.
  if (flock(descriptor_, if_taken == IfTaken::wait ? LOCK_EX : LOCK_EX | LOCK_NB) != 0 &&
      errno == EWOULDBLOCK) {
    close(descriptor_);
    throw Error(root + ": another batch is running in this work folder");
  }
}

WorkLock::~WorkLock() { close(descriptor_); }

}  // namespace tapewatch::batch
