#include "model/digest.hpp"

#include <array>

#include <absl/strings/escaping.h>
#include <openssl/evp.h>

#include "model/error.hpp"

namespace tapewatch {
namespace {

void check_openssl(int status) {
  if (status != 1) throw Error("OpenSSL could not compute a SHA-256 digest");
}

}  // namespace

struct Sha256::Context {
  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> handle{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

Sha256::Sha256() : context_(std::make_unique<Context>()) {
  // Given EVP_sha256(), OpenSSL would look it up for each digest.
  static const EVP_MD* const algorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  check_openssl(EVP_DigestInit_ex(context_->handle.get(), algorithm, nullptr));
}

Sha256::~Sha256() = default;

void Sha256::update(std::string_view bytes) {
  check_openssl(EVP_DigestUpdate(context_->handle.get(), bytes.data(), bytes.size()));
}

std::string Sha256::finish() {
  std::array<unsigned char, 32> digest{};
  check_openssl(EVP_DigestFinal_ex(context_->handle.get(), digest.data(), nullptr));
  return absl::BytesToHexString({reinterpret_cast<const char*>(digest.data()), digest.size()});
}

std::string sha256_hex(std::string_view bytes) {
  Sha256 digest;
  digest.update(bytes);
  return digest.finish();
}

}  // namespace tapewatch
