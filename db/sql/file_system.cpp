#include "db/sql/file_system.hpp"

#include <algorithm>
#include <array>

#include <sys/vfs.h>

namespace tapewatch::sql {

bool is_network_type(std::uint32_t type) {
  constexpr std::array<std::uint32_t, 17> types{
      0x6969,      // NFS
      0x517b,      // SMB
      0xff534d42,  // CIFS
      0xfe534d42,  // SMB2
      0x0bd00bd0,  // Lustre
      0x47504653,  // GPFS
      0x19830326,  // BeeGFS
      0x00c36400,  // Ceph
      0xaad7aaea,  // PanFS
      0x18031977,  // Weka
      0x20030528,  // OrangeFS
      0x5346414f,  // OpenAFS
      0x6b414653,  // kAFS
      0x01161970,  // GFS2
      0x7461636f,  // OCFS2
      0x01021997,  // 9P
      0x65735546,  // FUSE, which carries GlusterFS, SSHFS and object stores
  };
  return std::ranges::find(types, type) != types.end();
}

bool is_on_network(const std::string& path) {
  struct statfs status {};
  return statfs(path.c_str(), &status) == 0 && is_network_type(static_cast<std::uint32_t>(status.f_type));
}

}  // namespace tapewatch::sql
