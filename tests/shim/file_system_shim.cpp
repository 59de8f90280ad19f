// Preloaded into the program, this makes its file system seem to be the one that FILE_SYSTEM names.

#include <cerrno>
#include <cstdarg>
#include <cstdlib>
#include <string_view>

#include <fcntl.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace {

bool is_chosen(std::string_view file_system) {
  const char* chosen = std::getenv("FILE_SYSTEM");
  return chosen != nullptr && chosen == file_system;
}

}  // namespace

extern "C" int fake_statfs(const char* path, struct statfs* status) __asm__("statfs");
extern "C" int fake_fcntl(int descriptor, int command, ...) __asm__("fcntl64");

int fake_statfs(const char* path, struct statfs* status) {
  const auto result = static_cast<int>(syscall(SYS_statfs, path, status));
  if (is_chosen("nfs")) status->f_type = 0x6969;
  return result;
}

int fake_fcntl(int descriptor, int command, ...) {
  if (is_chosen("lockless") && command == F_SETLK) {
    errno = ENOLCK;
    return -1;
  }
  std::va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  return static_cast<int>(syscall(SYS_fcntl, descriptor, command, argument));
}
