#include "frontend/source/size_limit.hpp"

#include "frontend/source/source_file.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <limits>

#include <strings.h>
#include <sys/resource.h>
#include <unistd.h>

namespace uriel::frontend {
namespace {

std::uintmax_t usable_memory() {
    auto bytes = static_cast<std::uintmax_t>(sysconf(_SC_PHYS_PAGES)) *
                 static_cast<std::uintmax_t>(sysconf(_SC_PAGESIZE));
    if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) == 0) {
        bytes = std::min<std::uintmax_t>(bytes, cap.rlim_cur);
    }
    // A container's own limit, which reads "max" where there is none.
    if (std::uintmax_t cap = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> cap) {
        bytes = std::min(bytes, cap);
    }
    return bytes;
}

} // namespace

std::uintmax_t size_limit(const std::string& path) {
    constexpr std::uintmax_t memory_for_a_byte = 8; // the text, its XML tree and its terms
    constexpr std::array generated{".pog", ".pos", ".bpo", ".bps"};
    const std::string extension = std::filesystem::path(path).extension().string();
    if (std::ranges::none_of(
            generated, [&](const char* one) { return strcasecmp(one, extension.c_str()) == 0; })) {
        return max_file_bytes;
    }
    return std::clamp<std::uintmax_t>(usable_memory() / memory_for_a_byte, max_file_bytes,
                                      std::numeric_limits<std::uint32_t>::max() - 1);
}

} // namespace uriel::frontend
